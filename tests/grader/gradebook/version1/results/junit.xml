<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="mazegrade" tests="19" failures="2" errors="0" time="0.000">
<testsuite errors="0" failures="1" name="empty_13" skipped="4" tests="5" time="0.000">
  <properties>
    <property name="assignment" value="mazes" />
    <property name="max_score" value="12" />
    <property name="score" value="0" />
  </properties>
  <testcase name="output.readable" classname="empty_13" time="0.000">
    <failure type="failure" message="No maze was found: no line begins a drawing or a JSON maze.">  No maze was found: no line begins a drawing or a JSON maze.
  At line 1 of m.txt
       1 | no maze
       2 |
  Hint: A readable drawing looks like this, in a plain text file:
    + +-+-+
    |   | |
    +-+ + +
    |     |
    +-+-+ +</failure>
  </testcase>
  <testcase name="maze.walls" classname="empty_13" time="0.000">
    <skipped type="skipped" message="Not judged, because output.readable did not pass." />
  </testcase>
  <testcase name="maze.connected" classname="empty_13" time="0.000">
    <skipped type="skipped" message="Not judged, because output.readable did not pass." />
  </testcase>
  <testcase name="maze.acyclic" classname="empty_13" time="0.000">
    <skipped type="skipped" message="Not judged, because output.readable did not pass." />
  </testcase>
  <testcase name="maze.openings" classname="empty_13" time="0.000">
    <skipped type="skipped" message="Not judged, because output.readable did not pass." />
  </testcase>
</testsuite>
<testsuite errors="0" failures="1" name="loop_12" skipped="0" tests="7" time="0.000">
  <properties>
    <property name="assignment" value="mazes" />
    <property name="max_score" value="12" />
    <property name="score" value="9" />
  </properties>
  <testcase name="output.readable" classname="loop_12" time="0.000" />
  <testcase name="output.format [2x2]" classname="loop_12" time="0.000" />
  <testcase name="maze.size [2x2]" classname="loop_12" time="0.000" />
  <testcase name="maze.walls [2x2]" classname="loop_12" time="0.000" />
  <testcase name="maze.connected [2x2]" classname="loop_12" time="0.000" />
  <testcase name="maze.acyclic [2x2]" classname="loop_12" time="0.000">
    <failure type="failure" message="A loop of 4 cells runs through (1,0).">  A loop of 4 cells runs through (1,0).

         0   1
       +---+---+
     0 |[*] [*]|
       +   +   +
     1 |[*] [*]|
       +---+---+
       [ ] look here

  At line 1 of m.json
       1 | {"rows": 2, "cols": 2, "passages": [[[0,0],[0,1]], [[0,1],[1,1]], [[1,0],[1,1]], [[0,0],[1,0]]]}
  Hint: A wall was removed between two cells that were already joined. Test for that before you
  carve.</failure>
  </testcase>
  <testcase name="maze.openings [2x2]" classname="loop_12" time="0.000" />
</testsuite>
<testsuite errors="0" failures="0" name="whole_11" skipped="0" tests="7" time="0.000">
  <properties>
    <property name="assignment" value="mazes" />
    <property name="max_score" value="12" />
    <property name="score" value="11.5" />
  </properties>
  <testcase name="output.readable" classname="whole_11" time="0.000" />
  <testcase name="output.format [2x2]" classname="whole_11" time="0.000" />
  <testcase name="maze.size [2x2]" classname="whole_11" time="0.000" />
  <testcase name="maze.walls [2x2]" classname="whole_11" time="0.000" />
  <testcase name="maze.connected [2x2]" classname="whole_11" time="0.000" />
  <testcase name="maze.acyclic [2x2]" classname="whole_11" time="0.000" />
  <testcase name="maze.openings [2x2]" classname="whole_11" time="0.000" />
</testsuite>
</testsuites>
