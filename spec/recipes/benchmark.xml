<?xml version="1.0"?>
<!-- The folder above `recipes` must be on PYTHONPATH. Tasks are named from this file's folder. -->
<benchmark tool="recipes.trigsat_tool" timelimit="60 s" memlimit="4 GB" cpuCores="1">
  <rundefinition name="default"/>
  <tasks name="paper">
    <include>../../proofs/paper/*.p</include>
    <include>../../proofs/paper/*.smt2</include>
  </tasks>
  <columns>
    <column title="answers">answers</column>
    <column title="strategy">strategy</column>
    <column title="instances">instances</column>
  </columns>
</benchmark>
