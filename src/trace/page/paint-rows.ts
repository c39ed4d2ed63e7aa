/**
 * Draws a row of a lane. A segment that is wide enough is a box with a label. The narrower ones are
 * added up for each column of pixels, which shows their shares, so detail is never just left out.
 */

import { iterationsOf, KINDS, labelOf, lineName, type Activity, type Trace } from '../model.js';
import { firstAbove } from '../segments.js';
import { BANDS, canvasFill, PAINTS, type Paint } from './palette.js';
import { GUTTER, type Row, type Scene } from './scene.js';

const NARROWEST_BOX = 1.5;
const NARROWEST_PARTED = 4;
const SMALLEST_LABELLED = 10;
const PADDING = 3;

/** From the top of a column to its foot. */
const STACK: Paint[] = [...Object.values(BANDS), ...Object.values(PAINTS).reverse()];

function paintOf(row: Row, { kind }: Activity): Paint {
  const band =
    row.name !== 'work' && (kind === 'region' || kind === 'workshare' || kind === 'chunk');
  return band ? BANDS[kind] : PAINTS[KINDS[kind]];
}

/** Ways to label a span, from the longest down. */
function labels(trace: Trace, row: Row, at: number, span: number): string[] {
  const lane = trace.lanes[at];
  const activity = trace.activities[lane.activity[span]];
  const iterations = iterationsOf(activity, lane, span);
  const label = labelOf(activity, lane, span);
  switch (activity.kind) {
    case 'region':
    case 'workshare': {
      const short = label.replace(/.*SCHEDULE\((.*)\)/, '$1');
      return row.name === 'work'
        ? []
        : [`${label}, ${lineName(trace, activity.place)}`, label, short];
    }
    case 'chunk':
      return row.name === 'work' ? [] : [label, iterations];
    case 'iteration':
      return iterations ? [label, `${lane.first[span]}`] : [label];
    case 'ordered':
      return [label, iterations];
    case 'ordered-wait':
      return [`${iterations} waits for its turn`, `${iterations} waits`, 'waits'];
    case 'barrier-wait':
      return [label, 'barrier'];
    case 'task-wait':
    case 'sink-wait':
    case 'lock-wait':
    case 'io-wait':
      return [label, 'waits'];
    case 'lock':
      return [label, label.replace('holding ', '')];
    case 'serial':
    case 'master':
    case 'task':
    case 'critical':
    case 'paused':
    case 'spin':
    case 'startup':
    case 'gap':
    case 'flush':
    case 'stale':
      return [label];
  }
}

export interface Label {
  /** The first that fits is drawn. */
  choices: string[];
  paint: Paint;
  box: DOMRect;
}

/** A rim of the box's own colour keeps the text clear of hatching and of arrows. */
export function paintLabel(
  context: CanvasRenderingContext2D,
  { choices, paint, box }: Label,
): void {
  const size = box.height > 30 ? '600 14px' : box.height > 15 ? '12px' : '11px';
  context.font = `${size} system-ui, sans-serif`;
  for (const text of choices) {
    const { width } = context.measureText(text);
    if (width + 2 * PADDING > box.width) continue;
    const [x, y] = [box.x + (box.width - width) / 2, box.y + box.height / 2 + 0.5];
    context.strokeStyle = paint.fill;
    context.lineWidth = box.height > 30 ? 2 * PADDING : PADDING;
    context.strokeText(text, x, y);
    context.fillStyle = paint.text;
    context.fillText(text, x, y);
    return;
  }
}

/** A team is in a construct together, and to name it once is enough. */
function repeatsLaneAbove(scene: Scene, row: Row, at: number, segment: number): boolean {
  if (at === scene.lanes[0]) return false;
  const [own, above] = [row.segments[at], row.segments[at - 1]];
  const activity = scene.activityOf(at, own.span[segment]);
  const from = Math.max(own.start[segment], scene.from);
  for (let i = firstAbove(above.end, from); above.start[i] < own.end[segment]; i++) {
    if (scene.activityOf(at - 1, above.span[i]) === activity) return true;
  }
  return false;
}

/** Yields the labels, which are drawn last. */
export function paintRow(context: CanvasRenderingContext2D, scene: Scene, row: Row, at: number) {
  const { trace, from, to, scale } = scene;
  const lane = trace.lanes[at];
  const { start, end, span } = row.segments[at];
  const top = scene.laneTop(at) + row.top;
  const layers = trace.activities.map((activity) => STACK.indexOf(paintOf(row, activity)));
  const columns = Math.ceil(scene.right - GUTTER) + 1;
  const shares = new Float32Array(columns * STACK.length);
  const found: Label[] = [];

  for (let i = firstAbove(end, from); i < start.length && start[i] < to; i++) {
    const left = (Math.max(start[i], from) - from) * scale;
    const width = (Math.min(end[i], to) - from) * scale - left;
    const layer = layers[lane.activity[span[i]]];
    if (width < NARROWEST_BOX) {
      shares[Math.floor(left + width / 2) * STACK.length + layer] += width;
      continue;
    }
    const parting = width < NARROWEST_PARTED ? 0 : 1;
    const box = new DOMRect(GUTTER + left, top, width - parting, row.height);
    context.fillStyle = canvasFill(context, STACK[layer]);
    context.fillRect(box.x, box.y, box.width, box.height);
    if (Math.min(width, row.height) < SMALLEST_LABELLED) continue;
    if (row.name === 'constructs' && repeatsLaneAbove(scene, row, at, i)) continue;
    const choices = labels(trace, row, at, span[i]);
    found.push({ choices, paint: STACK[layer], box });
  }

  for (let column = 0; column < columns; column++) {
    const parts = shares.subarray(column * STACK.length, (column + 1) * STACK.length);
    const total = parts.reduce((sum, part) => sum + part, 0);
    if (total === 0) continue;
    context.globalAlpha = Math.min(1, 2 * total);
    let y = top;
    parts.forEach((part, layer) => {
      if (part === 0) return;
      const height = (row.height * part) / total;
      context.fillStyle = canvasFill(context, STACK[layer]);
      context.fillRect(GUTTER + column, y, 1, height);
      y += height;
    });
  }
  context.globalAlpha = 1;
  return found;
}
