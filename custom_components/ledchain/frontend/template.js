// The card's markup and style. Nothing in it comes from a user or a bridge.

const SWATCHES = {
  "Warm white": "#ffb060",
  White: "#ffffff",
  Red: "#ff0000",
  Green: "#00ff00",
  Blue: "#0060ff",
  Purple: "#b000ff",
};

const swatch = ([name, color]) =>
  `<button class="swatch" value="${color}" aria-label="${name}" title="${name}" style="background: ${color}"></button>`;

export const TEMPLATE = `
<style>
  ha-card { padding: 16px; }
  header, .tools, .sleep, .brightness { display: flex; align-items: center; gap: 8px; }
  header { gap: 12px; }
  h2 { flex: 1; min-width: 0; margin: 0; font-size: 20px; font-weight: 400; overflow-wrap: anywhere; }
  #power, #status, .caption { color: var(--secondary-text-color); }
  #power { font-variant-numeric: tabular-nums; white-space: nowrap; }
  #status { min-height: 20px; margin: 2px 0 8px; }
  #status.fault { color: var(--error-color); }
  input { accent-color: var(--primary-color); }
  input, button, .sleep { cursor: pointer; }
  :focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }

  #sleep { appearance: none; width: 36px; height: 20px; margin: 0; border-radius: 10px;
    background: radial-gradient(circle, #fff 7px, transparent 8px) left / 20px 20px no-repeat var(--disabled-text-color);
    transition: background-position 0.15s; }
  #sleep:checked { background-color: var(--primary-color); background-position: right; }

  #grid { --cell: 28px; display: flex; flex-wrap: wrap; gap: 6px 14px;
    user-select: none; -webkit-user-select: none; touch-action: pan-y pinch-zoom; }
  #grid[data-size="medium"] { --cell: 18px; }
  #grid[data-size="small"] { --cell: 12px; }
  .block { max-width: 100%; }
  .caption { min-height: 20px; font-size: 12px; overflow-wrap: anywhere; }
  .block:only-child .caption:empty { display: none; }
  .row { display: flex; flex-wrap: wrap; position: relative; }
  canvas { position: absolute; width: 100%; height: 100%; pointer-events: none; will-change: transform; }
  .led { width: var(--cell); height: var(--cell); cursor: crosshair; }
  #grid:focus-visible { outline: none; }
  #grid:focus-visible [aria-selected] { outline: 2px solid var(--primary-color); outline-offset: -1px; }

  .tools { flex-wrap: wrap; margin-top: 14px; padding-top: 14px; border-top: 1px solid var(--divider-color); }
  .swatch, #off, #color { height: 30px; box-sizing: border-box; border: 1px solid #8887; border-radius: 15px; }
  .swatch { width: 30px; padding: 0; }
  #color { width: 44px; padding: 2px 4px; border-radius: 6px; background: none; }
  #off { padding: 0 12px; background: none; color: inherit; font: inherit; }
  [aria-pressed="true"] { box-shadow: 0 0 0 2px var(--card-background-color), 0 0 0 4px var(--primary-color); }
  .brightness { flex: 1 1 200px; color: var(--secondary-text-color); }
  #brightness { flex: 1; min-width: 0; }
  [inert] { opacity: 0.35; }
</style>
<ha-card>
  <header>
    <h2 id="name"></h2>
    <span id="power" title="Estimated power"></span>
    <label class="sleep">Sleep <input id="sleep" type="checkbox" role="switch"></label>
  </header>
  <div id="status" role="status"></div>
  <div id="body">
    <div id="grid" role="listbox" tabindex="0"
      aria-label="LEDs. Arrow keys move, Space paints, Shift and an arrow paints along, Delete turns off."></div>
    <div class="tools" id="tools">
      <input id="color" type="color" value="#ffb060" aria-label="Color" title="Color">
      ${Object.entries(SWATCHES).map(swatch).join("")}
      <button id="off" aria-pressed="false" title="Turn LEDs off">Off</button>
      <label class="brightness">Brightness <input id="brightness" type="range" min="1" max="255" value="180"></label>
    </div>
  </div>
</ha-card>`;
