/**
 * Colours, from Okabe and Ito's set for every kind of colour vision. Running is dark and solid and
 * waiting is pale and hatched, so that the two also differ in grey.
 */

import type { Use } from '../model.js';

export interface Paint {
  fill: string;
  text: string;
  hatch?: string;
}

const INK = '#1b1f24';
const FAINT_INK = '#57606a';
export const ALARM = '#b3261e';
export const MARKER = '#f0e442';

const THEMES = {
  light: { paper: '#ffffff', ink: INK, faint: FAINT_INK, rule: '#e3e6ea', flush: '#b84a00' },
  dark: { paper: '#14171b', ink: '#e6e9ed', faint: '#a2abb5', rule: '#2d333b', flush: '#ff9d4d' },
};

export const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** The colours around the spans, which the style sheet has too. Spans are alike in both themes. */
export function theme(): typeof THEMES.light {
  return prefersDark.matches ? THEMES.dark : THEMES.light;
}

export const PAINTS: Record<Use, Paint> = {
  serial: { fill: '#66727f', text: '#fff' },
  work: { fill: '#0072b2', text: '#fff' },
  exclusive: { fill: '#009e73', text: '#fff' },
  paused: { fill: '#d9e8f3', text: FAINT_INK },
  gate: { fill: '#fde9bf', hatch: '#efb544', text: INK },
  sink: { fill: '#fbf7c8', hatch: '#cdbf2d', text: INK },
  barrier: { fill: '#eef0f2', hatch: '#c4cad1', text: INK },
  lock: { fill: '#f7e1ed', hatch: '#d894b9', text: INK },
  spin: { fill: '#fbdcc6', hatch: '#e58a4a', text: INK },
  io: { fill: '#e0f1fb', hatch: '#7cc4ee', text: INK },
  startup: { fill: '#eceafb', hatch: '#b4aee6', text: INK },
  gap: { fill: '#ffffff', hatch: '#8c959f', text: INK },
};

export const BANDS = {
  region: { fill: '#e4e8ec', text: FAINT_INK },
  workshare: { fill: '#d5dde6', text: INK },
  chunk: { fill: '#bfe0f5', text: INK },
} satisfies Record<string, Paint>;

export function cssBackground({ fill, hatch }: Paint): string {
  return hatch ? `repeating-linear-gradient(135deg, ${fill} 0 4px, ${hatch} 4px 5.5px)` : fill;
}

const TILE = 8;
const patterns = new Map<Paint, CanvasPattern | null>();

export function canvasFill(
  context: CanvasRenderingContext2D,
  paint: Paint,
): CanvasPattern | string {
  if (paint.hatch === undefined) return paint.fill;
  if (!patterns.has(paint)) {
    const tile = new OffscreenCanvas(2 * TILE, 2 * TILE);
    const pen = tile.getContext('2d');
    if (pen === null) return paint.fill;
    pen.scale(2, 2);
    pen.fillStyle = paint.fill;
    pen.fillRect(0, 0, TILE, TILE);
    pen.strokeStyle = paint.hatch;
    for (const shift of [0, TILE, 2 * TILE]) {
      pen.moveTo(shift + 1, -1);
      pen.lineTo(shift - TILE - 1, TILE + 1);
    }
    pen.stroke();
    const pattern = context.createPattern(tile, 'repeat');
    pattern?.setTransform(new DOMMatrix().scale(0.5));
    patterns.set(paint, pattern);
  }
  return patterns.get(paint) ?? paint.fill;
}
