// The card's fixed markup.

import { STYLE } from "./style.js";

export const TEMPLATE = `
<style>${STYLE}</style>
<ha-card>
  <header>
    <div class="title">
      <button id="name"></button>
      <div class="facts"><span id="power"></span><span id="status" role="status"></span></div>
    </div>
    <button id="more" class="icon" aria-label="More controls" title="More controls">
      <ha-icon icon="mdi:tune-variant"></ha-icon>
    </button>
    <button id="sleep" class="icon" role="switch" aria-label="Sleep" title="Sleep">
      <ha-icon icon="mdi:weather-night"></ha-icon>
    </button>
    <input id="switch" type="checkbox" role="switch" aria-label="Power">
  </header>
  <div id="faults" class="fault" aria-live="polite"></div>
  <div id="body" class="stack">
    <div id="track" class="track">
      <div id="grid" class="row" role="listbox" aria-multiselectable="true" aria-label="LEDs"></div>
    </div>
    <div id="dimmer-row" class="line">
      <ha-icon icon="mdi:brightness-6"></ha-icon>
      <input id="dimmer" type="range" min="0" max="255" aria-label="Dimmer"><span id="percent"></span>
    </div>
    <ul id="overlays" class="wrap" aria-label="Overlays"></ul>
    <div id="tools" class="stack">
      <div id="selection" class="stack">
        <div class="wrap">
          <div id="lights" role="group" aria-label="Select"></div>
          <span id="range" class="chip chosen" hidden></span>
          <button id="add-segment" class="icon" aria-label="New segment" title="New segment" hidden>
            <ha-icon icon="mdi:plus"></ha-icon>
          </button>
          <p id="select-hint">or drag on the LEDs</p>
          <button id="edit-segment" class="icon" aria-label="Edit segment" title="Edit segment" hidden>
            <ha-icon icon="mdi:pencil-outline"></ha-icon>
          </button>
          <button id="delete-segment" class="icon" aria-label="Delete segment" title="Delete segment" hidden>
            <ha-icon icon="mdi:delete-outline"></ha-icon>
          </button>
        </div>
        <form id="segment-form" class="line" hidden>
          <input id="segment-leds" type="text" required placeholder="0-9" aria-label="Segment LEDs" title="LEDs">
          <input id="segment-name" type="text" required placeholder="Name them" aria-label="Segment name">
          <button id="save-segment" class="text">Make segment</button>
        </form>
      </div>
      <p id="paint-hint">Tap or drag on the LEDs to paint them.</p>
      <div class="line bar">
        <div role="tablist">
          <button id="color-tab" role="tab">Color</button>
          <button id="effects-tab" role="tab">Effects</button>
          <button id="presets-tab" role="tab">Presets</button>
        </div>
        <button id="paint" class="icon" aria-label="Paint" title="Paint"><ha-icon icon="mdi:brush"></ha-icon></button>
        <button id="undo" class="icon" aria-label="Undo" title="Undo"><ha-icon icon="mdi:undo"></ha-icon></button>
      </div>
      <div id="color-panel" class="stack" role="tabpanel">
        <div id="colors" class="swatches">
          <input id="color" class="swatch" type="color" value="#ff8000" aria-label="Another color" title="Another color">
        </div>
        <div id="whites" class="swatches"><button id="off" class="chip">Off</button></div>
        <div id="gradient-row" class="line">
          <input id="from" class="swatch" type="color" value="#ff6a00" aria-label="Gradient start">
          <button id="gradient">Gradient</button>
          <input id="to" class="swatch" type="color" value="#8a00ff" aria-label="Gradient end">
        </div>
        <label id="level-row" class="line">
          <span>Brightness</span><input id="level" type="range" min="1" max="255" value="180">
        </label>
      </div>
      <div id="effects-panel" class="stack" role="tabpanel">
        <div id="effects" class="tiles" role="group" aria-label="Effect"></div>
        <label class="line">
          <span>Speed</span><input id="speed" type="range" min="-1" max="1" step="0.05"><span id="speed-value"></span>
        </label>
        <div id="palette-section" class="stack">
          <h3>Palette <span id="palette-use"></span></h3>
          <div id="palettes" class="tiles" role="group" aria-label="Palette"></div>
        </div>
      </div>
      <div id="presets-panel" class="stack" role="tabpanel">
        <div id="presets" class="tiles" role="group" aria-label="Preset"></div>
        <ul id="preset-rows" class="stack" hidden></ul>
        <form id="new-preset" class="line">
          <input id="preset-name" type="text" required placeholder="Name this look"
            aria-label="Preset name">
          <button class="text">Save preset</button>
          <button id="edit-presets" type="button" class="icon" aria-label="Edit presets" title="Edit presets" hidden>
            <ha-icon icon="mdi:pencil-outline"></ha-icon>
          </button>
        </form>
      </div>
    </div>
  </div>
</ha-card>
`;
