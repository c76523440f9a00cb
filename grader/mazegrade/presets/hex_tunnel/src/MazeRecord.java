package mazegrade;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import maze.Cell;
import maze.Maze;

/**
 * Reads a maze's map as it stands. It goes by position, since students copy cells, and trusts none of the skeleton's
 * tables or tests, since they can edit those.
 */
final class MazeRecord {
    private static final int[] ROW_STEP = {0, 1, 1, 0, -1, -1};
    private static final int[] COLUMN_STEP = {1, 1, 0, -1, -1, 0};
    private static final int HALF_TURN = 3;
    private static final int HEX_ONLY_SIDE = 1;

    private final Maze maze;
    private final boolean hex;
    private final List<int[]> innerWalls = new ArrayList<>(); // row, stored column, side
    private final List<int[]> outerWalls = new ArrayList<>();

    MazeRecord(Maze maze, boolean hex) {
        this.maze = maze;
        this.hex = hex;
        for (int row = 0; row < maze.sizeR; row++) {
            for (int column = shift(row); inside(row, column); column++) {
                for (int side = 0; side < ROW_STEP.length; side++) {
                    if (!hex && side % HALF_TURN == HEX_ONLY_SIDE) {
                        continue;
                    }
                    if (!inside(row + ROW_STEP[side], column + COLUMN_STEP[side])) {
                        outerWalls.add(new int[] {row, column, side});
                    } else if (side < HALF_TURN) {
                        innerWalls.add(new int[] {row, column, side});
                    }
                }
            }
        }
    }

    /** The maze's JSON fields. */
    String fields() {
        return allButPassages() + ",\n\"passages\": " + passages();
    }

    /** The fields that a generator must leave as they are. */
    String allButPassages() {
        List<String> tunnels = new ArrayList<>();
        List<String> oneWay = new ArrayList<>();
        for (int row = 0; row < maze.sizeR; row++) {
            for (int column = shift(row); inside(row, column); column++) {
                Cell end = maze.map[row][column].tunnelTo;
                if (end == null) {
                    continue;
                }
                Cell back = inside(end.r, end.c) ? maze.map[end.r][end.c].tunnelTo : null;
                if (back == null || back.r != row || back.c != column) {
                    oneWay.add(pair(row, column, end.r, end.c));
                } else if (row < end.r || row == end.r && column <= end.c) {
                    tunnels.add(pair(row, column, end.r, end.c));
                }
            }
        }
        return "\"rows\": " + maze.sizeR + ", \"cols\": " + maze.sizeC
                + ", \"entrance\": " + place(maze.entrance, "entrance") + ", \"exit\": " + place(maze.exit, "exit")
                + ",\n\"tunnels\": " + tunnels + ", \"one_way_tunnels\": " + oneWay
                + ", \"one_sided_walls\": " + wallsOpenFrom(1) + ", \"gaps\": " + gaps();
    }

    String passages() {
        return wallsOpenFrom(2);
    }

    /** For each inner wall, from how many of its two sides it is open. */
    byte[] walls() {
        byte[] openSides = new byte[innerWalls.size()];
        for (int index = 0; index < openSides.length; index++) {
            int[] wall = innerWalls.get(index);
            openSides[index] = (byte) (open(near(wall), wall[2]) + open(far(wall), wall[2] + HALF_TURN));
        }
        return openSides;
    }

    void setWalls(byte[] wanted) {
        byte[] openSides = walls();
        for (int index = 0; index < openSides.length; index++) {
            if (openSides[index] != wanted[index]) {
                int[] wall = innerWalls.get(index);
                near(wall).wall[wall[2]].present = wanted[index] < 2;
                far(wall).wall[wall[2] + HALF_TURN].present = wanted[index] < 2;
            }
        }
    }

    /** Whether the passages and the tunnels together give exactly one way between any two cells. */
    boolean isTree() {
        Pieces pieces = joinedByTunnels();
        byte[] openSides = walls();
        for (int index = 0; index < openSides.length; index++) {
            if (openSides[index] == 2 && !join(pieces, innerWalls.get(index))) {
                return false;
            }
        }
        return pieces.count == 1;
    }

    /** Makes a sound maze of one whose walls all stand, by Kruskal's algorithm. */
    void carve(long seed) {
        List<Integer> order = new ArrayList<>();
        for (int index = 0; index < innerWalls.size(); index++) {
            order.add(index);
        }
        Collections.shuffle(order, new Random(seed));
        Pieces pieces = joinedByTunnels();
        byte[] openSides = new byte[order.size()];
        for (int index : order) {
            openSides[index] = (byte) (join(pieces, innerWalls.get(index)) ? 2 : 0);
        }
        setWalls(openSides);
    }

    /** Union-find over the cells' numbers. */
    private static final class Pieces {
        final int[] parents;
        int count;

        Pieces(int cells) {
            count = cells;
            parents = new int[cells];
            for (int cell = 0; cell < cells; cell++) {
                parents[cell] = cell;
            }
        }

        int root(int cell) {
            while (parents[cell] != cell) {
                parents[cell] = parents[parents[cell]];
                cell = parents[cell];
            }
            return cell;
        }

        /** False if they were one piece already. */
        boolean join(int one, int other) {
            if (root(one) == root(other)) {
                return false;
            }
            parents[root(one)] = root(other);
            count--;
            return true;
        }
    }

    private Pieces joinedByTunnels() {
        Pieces pieces = new Pieces(maze.sizeR * maze.sizeC);
        for (int row = 0; row < maze.sizeR; row++) {
            for (int column = shift(row); inside(row, column); column++) {
                Cell end = maze.map[row][column].tunnelTo;
                if (end != null) {
                    pieces.join(number(row, column), number(end.r, end.c));
                }
            }
        }
        return pieces;
    }

    private boolean join(Pieces pieces, int[] wall) {
        int beyond = number(wall[0] + ROW_STEP[wall[2]], wall[1] + COLUMN_STEP[wall[2]]);
        return pieces.join(number(wall[0], wall[1]), beyond);
    }

    private int number(int row, int column) {
        return row * maze.sizeC + column - shift(row);
    }

    /** A stored position, as the parameter file spells it. */
    String place(int row, int column) {
        return "[" + row + ", " + (column - shift(row)) + "]";
    }

    private String place(Cell cell, String field) {
        if (cell == null) {
            throw new IllegalStateException("maze." + field + " is null");
        }
        return place(cell.r, cell.c);
    }

    private String pair(int row, int column, int otherRow, int otherColumn) {
        return "[" + place(row, column) + ", " + place(otherRow, otherColumn) + "]";
    }

    private String wallsOpenFrom(int sides) {
        byte[] openSides = walls();
        List<String> pairs = new ArrayList<>();
        for (int index = 0; index < openSides.length; index++) {
            if (openSides[index] == sides) {
                pairs.add(across(innerWalls.get(index)));
            }
        }
        return pairs.toString();
    }

    private String gaps() {
        List<String> pairs = new ArrayList<>();
        for (int[] wall : outerWalls) {
            if (open(near(wall), wall[2]) == 1) {
                pairs.add(across(wall));
            }
        }
        return pairs.toString();
    }

    private String across(int[] wall) {
        return pair(wall[0], wall[1], wall[0] + ROW_STEP[wall[2]], wall[1] + COLUMN_STEP[wall[2]]);
    }

    private Cell near(int[] wall) {
        return maze.map[wall[0]][wall[1]];
    }

    private Cell far(int[] wall) {
        return maze.map[wall[0] + ROW_STEP[wall[2]]][wall[1] + COLUMN_STEP[wall[2]]];
    }

    private static int open(Cell cell, int side) {
        return cell == null || cell.wall[side] == null || !cell.wall[side].present ? 1 : 0;
    }

    private int shift(int row) {
        return hex ? (row + 1) / 2 : 0;
    }

    private boolean inside(int row, int column) {
        return row >= 0 && row < maze.sizeR && column >= shift(row) && column < maze.sizeC + shift(row);
    }
}
