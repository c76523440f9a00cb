# Carves a maze by backtracking, and walks through it at random.
use strict;
use warnings;

my ($rows, $cols) = @ARGV;
srand(1);
my %doors = ("0 0" => []);

sub carve {
    my ($row, $col) = @_;
    while (1) {
        my @fresh = grep { $_->[0] >= 0 && $_->[0] < $rows && $_->[1] >= 0 && $_->[1] < $cols && !$doors{"@$_"} }
            ([$row + 1, $col], [$row, $col + 1], [$row - 1, $col], [$row, $col - 1]);
        return unless @fresh;
        my $next = $fresh[rand @fresh];
        print "door $row $col @$next\n";
        push @{ $doors{"$row $col"} }, "@$next";
        $doors{"@$next"} = ["$row $col"];
        carve(@$next);
    }
}

print "DOORS $rows $cols\n";
carve(0, 0);
my ($here, $exit) = ("0 0", ($rows - 1) . " " . ($cols - 1));
print "visit $here\n";
while ($here ne $exit) {
    $here = $doors{$here}[rand @{ $doors{$here} }];
    print "visit $here\n";
}
