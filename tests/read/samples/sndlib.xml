<?xml version="1.0" encoding="ISO-8859-1"?>
<network>
  <networkStructure>
    <nodes coordinatesType="pixel">
      <node id="1"><coordinates><x>0</x><y>0</y></coordinates></node>
      <node id="2"><coordinates><x>3</x><y>0</y></coordinates></node>
      <node id="3"><coordinates><x>3</x><y>4</y></coordinates></node>
    </nodes>
    <links>
      <link id="A"><source>1</source><target>2</target><routingCost>7</routingCost></link>
      <link id="B"><source>2</source><target>3</target><routingCost>8</routingCost></link>
      <link id="C"><source>1</source><target>3</target></link>
    </links>
  </networkStructure>
</network>
