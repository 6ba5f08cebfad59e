<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.counterpoint.Counterpoint</id>
  <name>Counterpoint</name>
  <summary>Draw, verify and synthesise one-counter Markov decision processes</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Counterpoint analyses Markov decision processes that have one counter, such as a gambler's wealth or the
      length of a queue. Every digit and every verdict that it shows is certain, and the cost grows only with the
      logarithm of the counter.
    </p>
    <ul>
      <li>Draw a model, and see the value of a strategy as you edit it</li>
      <li>Synthesise interval strategies, with a proved limit on how good any can be</li>
      <li>Import PRISM models, and export to PRISM, Storm, Graphviz and LaTeX</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.counterpoint.Counterpoint.desktop</launchable>
  <provides>
    <binary>counterpoint</binary>
    <binary>counterpoint-cli</binary>
    <library>libcounterpoint.so.0</library>
    <mediatype>application/x-ocmdp</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
