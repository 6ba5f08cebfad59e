<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/counterpoint/Counterpoint">
    <file alias="window.ui">ui/window/window.ui</file>
    <file alias="style.css">ui/window/style.css</file>
  </gresource>
  <gresource prefix="/org/counterpoint/Counterpoint/icons/scalable">
    <file alias="apps/org.counterpoint.Counterpoint.svg">icons/hicolor/scalable/apps/org.counterpoint.Counterpoint.svg</file>
    <file alias="actions/cp-chain-symbolic.svg">icons/hicolor/symbolic/apps/org.counterpoint.Counterpoint-symbolic.svg</file>
    <file alias="actions/cp-explore-symbolic.svg">icons/actions/cp-explore-symbolic.svg</file>
    <file alias="actions/cp-model-symbolic.svg">icons/actions/cp-model-symbolic.svg</file>
  </gresource>
</gresources>
