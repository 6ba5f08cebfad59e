<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/counterpoint/Counterpoint">
    <file alias="window.ui">ui/window/window.ui</file>
    <file alias="start-page.ui">ui/window/start-page.ui</file>
    <file alias="tab.ui">ui/window/tab.ui</file>
    <file alias="preferences.ui">ui/window/preferences.ui</file>
    <file alias="manual.ui">ui/help/manual.ui</file>
    <file alias="model-view.ui">ui/model/model-view.ui</file>
    <file alias="explore-page.ui">ui/explore/page.ui</file>
    <file alias="synthesis.ui">ui/synthesis/panel.ui</file>
    <file alias="result.ui">ui/sidebar/result.ui</file>
    <file alias="opaque.css">ui/window/opaque.css</file>
    <file alias="style.css">ui/window/style.css</file>
    <file alias="languages/ocmdp.lang">data/ocmdp.lang</file>
  </gresource>
  <!-- The pages of Help. -->
  <gresource prefix="/org/counterpoint/Counterpoint">
    <file>docs/tutorial.md</file>
    <file>docs/cookbook.md</file>
    <file>docs/editor.md</file>
    <file>docs/explore.md</file>
    <file>docs/chain.md</file>
    <file>docs/synthesis-panel.md</file>
    <file>docs/synthesis.md</file>
    <file>docs/exchange.md</file>
    <file>docs/generate.md</file>
    <file>docs/format.md</file>
    <file>docs/files.md</file>
    <file>docs/glossary.md</file>
    <file>docs/images/chain-ruin.png</file>
    <file>docs/images/import.png</file>
    <file>docs/images/tutorial-model.png</file>
    <file>docs/images/tutorial-synthesis.png</file>
    <file>docs/images/tutorial-chain.png</file>
    <file>docs/images/tutorial-large.png</file>
  </gresource>
  <gresource prefix="/org/counterpoint/Counterpoint/icons/scalable">
    <file alias="apps/org.counterpoint.Counterpoint.svg">icons/hicolor/scalable/apps/org.counterpoint.Counterpoint.svg</file>
    <file alias="actions/cp-chain-symbolic.svg">icons/hicolor/symbolic/apps/org.counterpoint.Counterpoint-symbolic.svg</file>
    <file alias="actions/cp-explore-symbolic.svg">icons/actions/cp-explore-symbolic.svg</file>
    <file alias="actions/cp-model-symbolic.svg">icons/actions/cp-model-symbolic.svg</file>
  </gresource>
  <!-- The gallery shows these in the order of their aliases. -->
  <gresource prefix="/org/counterpoint/Counterpoint/examples">
    <file alias="01-gambler">data/examples/gambler.ocmdp</file>
    <file alias="02-speeds">data/examples/speeds.ocmdp</file>
    <file alias="03-inventory">data/examples/inventory.ocmdp</file>
    <file alias="04-battery">data/examples/battery.ocmdp</file>
    <file alias="05-insurer">data/examples/insurer.ocmdp</file>
    <file alias="06-mixing">data/examples/mixing.ocmdp</file>
    <file alias="07-compression">data/examples/compression.ocmdp</file>
    <file alias="08-ruin">data/examples/ruin.ocmdp</file>
    <file alias="09-parrondo">data/examples/parrondo.ocmdp</file>
    <file alias="10-queue">data/examples/queue.ocmdp</file>
    <file alias="11-train-or-work">data/examples/train-or-work.ocmdp</file>
    <file alias="12-solvency">data/examples/solvency.ocmdp</file>
    <file alias="13-cliff">data/examples/cliff.ocmdp</file>
    <file alias="14-parity">data/examples/parity.ocmdp</file>
    <file alias="15-last-step">data/examples/last-step.ocmdp</file>
    <file alias="16-slow-convergence">data/examples/slow-convergence.ocmdp</file>
    <file alias="17-square-roots">data/examples/square-roots.ocmdp</file>
  </gresource>
</gresources>
