<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ocmdp">
    <comment>One-counter Markov decision process</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.counterpoint.Counterpoint"/>
    <glob pattern="*.ocmdp"/>
    <magic>
      <match type="string" offset="0" value="ocmdp 1"/>
    </magic>
  </mime-type>
</mime-info>
