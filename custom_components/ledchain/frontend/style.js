// The card's look. Every colour but the track's comes from Home Assistant's theme.

import { BLOCK_STYLE } from "./block.js";

export const STYLE = `
  :host {
    display: block;
    container-type: inline-size;
    --soft: color-mix(in srgb, var(--primary-text-color) 8%, transparent);
    --tint: color-mix(in srgb, var(--primary-color) 18%, transparent);
    --lit: var(--state-light-active-color, #ffc107);
  }
  * { box-sizing: border-box; }
  [hidden] { display: none !important; }
  [inert] { opacity: 0.4; }
  ha-card { padding: 12px 16px 16px; }
  ${BLOCK_STYLE}

  .stack { display: flex; flex-direction: column; gap: 12px; }
  .line { display: flex; align-items: center; gap: 8px; margin: 0; }
  .wrap { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; margin: 0; padding: 0; }
  #lights { display: contents; }
  label, p, .facts { color: var(--secondary-text-color); font-size: 13px; margin: 0; }
  p { line-height: 32px; }

  button, input { font: inherit; color: inherit; margin: 0; }
  button { border: 0; padding: 0; background: none; cursor: pointer; }
  button:disabled, label:has(:disabled) { opacity: 0.35; cursor: default; }
  :focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }
  .icon { flex: none; width: 40px; height: 40px; border-radius: 50%; color: var(--secondary-text-color); }
  .icon ha-icon { --mdc-icon-size: 22px; pointer-events: none; }
  .text { flex: none; height: 36px; padding: 0 14px; border-radius: 18px; font-weight: 500; }
  .chip { display: inline-flex; align-items: center; gap: 6px; max-width: 100%; height: 32px; padding: 0 14px;
    border-radius: 16px; background: var(--soft); font-size: 13px; white-space: nowrap; overflow: hidden; }
  .chip span { overflow: hidden; text-overflow: ellipsis; }
  .chip i { flex: none; width: 10px; height: 10px; border-radius: 50%; box-shadow: 0 0 0 1px var(--divider-color); }
  .chip .close { flex: none; width: 28px; height: 32px; margin-right: -12px; font-size: 18px; }
  .text, .chosen, :is(.chip, .icon):is([aria-pressed=true], [aria-checked=true], [aria-expanded=true]) {
    background: var(--tint); color: var(--primary-color); }

  header { display: flex; align-items: center; gap: 4px; margin-bottom: 12px; }
  .title { flex: 1; min-width: 0; }
  #name { display: block; max-width: 100%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap;
    font-size: 18px; font-weight: 500; }
  .facts { min-height: 20px; line-height: 20px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .facts:has(.fault) { white-space: normal; }
  #power:not(:empty) + #status:not(:empty)::before { content: " · "; }
  .fault { color: var(--error-color); }
  #faults:not(:empty) { margin: -4px 0 12px; line-height: 20px; white-space: pre-line; overflow-wrap: anywhere; }
  #switch { appearance: none; flex: none; position: relative; width: 46px; height: 26px; margin-left: 4px;
    border-radius: 13px; background: var(--disabled-color, #bdbdbd); cursor: pointer; }
  #switch::before { content: ""; position: absolute; top: 3px; left: 3px; width: 20px; height: 20px;
    border-radius: 50%; background: #fff; transition: left 0.15s; }
  #switch:checked { background: var(--lit); }
  #switch:checked::before { left: 23px; }

  #grid { display: grid; margin: auto; touch-action: pan-y pinch-zoom; user-select: none; outline: none; }
  #grid[tabindex="0"] { cursor: crosshair; }
  .track:not(.strip) .led { aspect-ratio: 1; }
  .led { border-radius: 50%; }
  #grid:focus-visible .cursor { outline: 2px solid #fff; z-index: 1; }

  input[type=range] { appearance: none; flex: 1; min-width: 0; height: 32px; cursor: pointer; touch-action: pan-y;
    --bar: var(--primary-color);
    background: linear-gradient(90deg, var(--bar) var(--fill, 0%), var(--soft) var(--fill, 0%)) center / 100% 6px no-repeat; }
  input#dimmer { --bar: var(--lit); }
  input[type=range]::-webkit-slider-thumb { appearance: none; width: 20px; height: 20px; border-radius: 50%;
    background: var(--bar); }
  input[type=range]::-moz-range-thumb { width: 20px; height: 20px; border: 0; border-radius: 50%; background: var(--bar); }
  #dimmer-row { margin: -4px 0; color: var(--secondary-text-color); font-size: 13px; --mdc-icon-size: 20px; }
  input[type=text] { flex: 1; min-width: 0; height: 36px; padding: 0 12px; border: 1px solid var(--divider-color);
    border-radius: 10px; background: none; }
  form.line, #preset-rows .line { flex-wrap: wrap; }
  :is(form, li) input[type=text] { flex: 9 1 90px; }
  input#segment-leds { flex: 1 1 68px; padding: 0 8px; }
  #segment-leds:user-invalid { border-color: var(--error-color); }
  #selection .icon { width: 32px; height: 32px; }
  #speed-value, #percent { min-width: 38px; text-align: right; }

  .bar { flex-wrap: wrap-reverse; justify-content: flex-end; gap: 0; border-bottom: 1px solid var(--divider-color); }
  [role=tablist] { flex: 1; display: flex; }
  [role=tab] { height: 44px; padding: 0 11px; margin-bottom: -1px; border-bottom: 2px solid transparent;
    color: var(--secondary-text-color); font-weight: 500; }
  [role=tab][aria-selected=true] { border-color: var(--primary-color); color: var(--primary-color); }

  .swatches { display: grid; grid-template-columns: repeat(9, minmax(0, 40px)); justify-content: space-between; gap: 5px; }
  .swatch { appearance: none; width: 100%; height: auto; aspect-ratio: 1; padding: 0; border: 0; border-radius: 50%;
    box-shadow: inset 0 0 0 1px #0000001f; background: none; cursor: pointer; }
  .swatch[aria-pressed=true] { outline: 2px solid var(--primary-color); outline-offset: 2px; }
  .swatch::-webkit-color-swatch-wrapper { padding: 0; }
  .swatch::-webkit-color-swatch { border: 0; border-radius: 50%; }
  .swatch::-moz-color-swatch { border: 0; border-radius: 50%; }
  #color { background: conic-gradient(red, yellow, lime, cyan, blue, magenta, red); }
  #color::-webkit-color-swatch { opacity: 0; }
  #color::-moz-color-swatch { opacity: 0; }
  #off { grid-column: 8 / 10; justify-content: center; align-self: center; }
  .line .swatch { flex: none; width: 32px; }
  #gradient { flex: 1; height: 32px; border-radius: 16px; color: #fff; font-weight: 500; text-shadow: 0 0 4px #000a; }

  #effects-panel, #palette-section { gap: 6px; }
  h3 { margin: 0; font-size: 14px; font-weight: 500; }
  h3 span { color: var(--secondary-text-color); font-size: 13px; font-weight: 400; }
  .tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(60px, 1fr)); gap: 4px 6px; }
  #presets { grid-template-columns: repeat(auto-fill, minmax(120px, 1fr)); }
  #presets .tile span { font-size: 13px; }
  #preset-rows { gap: 4px; margin: 0; padding: 0; }
  #preset-rows .line { gap: 0; }
  .tile { width: 100%; min-width: 0; }
  .tile span { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-size: 11px;
    line-height: 20px; }
  .picture { display: block; width: 100%; height: 28px; border-radius: 7px; background: var(--soft); }
  #palettes .picture { height: 16px; }
  #presets .picture { height: 22px; }
  .tile:is([aria-pressed=true], [aria-pressed=mixed]) { color: var(--primary-color); font-weight: 500; }
  .tile[aria-pressed=true] .picture { outline: 2px solid var(--primary-color); outline-offset: 1px; }
  .tile[aria-pressed=mixed] .picture { outline: 2px dashed var(--primary-color); outline-offset: 1px; }

  @container (width < 330px) {
    ha-card { padding: 10px 12px 12px; }
    [role=tab] { padding: 0 6px; font-size: 13px; }
  }
  @container (width < 260px) {
    header { flex-wrap: wrap; gap: 0; margin-bottom: 6px; }
    .title { flex-basis: 100%; }
    #name { font-size: 16px; }
    #switch { margin-left: auto; }
    #dimmer-row ha-icon, #select-hint { display: none; }
    label.line { flex-wrap: wrap; gap: 0 8px; }
    label.line > :first-child, [role=tablist] { flex-basis: 100%; }
    [role=tab] { flex: auto; min-width: 0; padding: 0; overflow: hidden; text-overflow: ellipsis; }
    p { line-height: 20px; }
    .swatches { grid-template-columns: repeat(5, minmax(0, 40px)); }
    #off { grid-column: span 2; }
    .line .swatch { width: 26px; }
    #gradient { font-size: 13px; }
    #preset-rows input { flex-basis: 100%; }
    .text { padding: 0 10px; font-size: 13px; }
  }
`;
