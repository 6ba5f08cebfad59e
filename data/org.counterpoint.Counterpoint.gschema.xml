<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="counterpoint">
  <!-- The values are those of AdwColorScheme. -->
  <enum id="org.counterpoint.Counterpoint.Style">
    <value nick="default" value="0"/>
    <value nick="force-light" value="1"/>
    <value nick="force-dark" value="4"/>
  </enum>
  <schema id="org.counterpoint.Counterpoint" path="/org/counterpoint/Counterpoint/">
    <key name="style" enum="org.counterpoint.Counterpoint.Style">
      <default>"default"</default>
      <summary>Light, dark, or as the desktop has it</summary>
    </key>
    <key name="reloads" type="b">
      <default>true</default>
      <summary>Reload a file that another program changes, unless there is unsaved work</summary>
    </key>
    <key name="shows-hints" type="b">
      <default>true</default>
      <summary>Say under the drawing what the pointer can do</summary>
    </key>
    <key name="shows-line-numbers" type="b">
      <default>true</default>
      <summary>Number the lines of the text</summary>
    </key>
    <key name="window-size" type="(ii)">
      <default>(1360, 860)</default>
      <summary>The size of the window last closed, when not maximised</summary>
    </key>
    <key name="window-maximised" type="b">
      <default>false</default>
      <summary>Whether the window last closed was maximised</summary>
    </key>
    <key name="shows-sidebar" type="b">
      <default>true</default>
      <summary>Whether a new window shows the sidebar</summary>
    </key>
    <key name="shows-strip" type="b">
      <default>true</default>
      <summary>Whether a new window shows the counter strip</summary>
    </key>
  </schema>
</schemalist>
