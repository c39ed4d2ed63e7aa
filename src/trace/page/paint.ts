/** Draws the whole timeline: the axis, the lanes, marks, arrows, the selection and the ending. */

import { sameLine, unitFor } from '../model.js';
import { firstAbove } from '../segments.js';
import { paintLabel, paintRow, type Label } from './paint-rows.js';
import { ALARM, MARKER, theme } from './palette.js';
import { AXIS_HEIGHT, GUTTER, type Row, type Scene } from './scene.js';

const PIXELS_PER_TICK = 110;
const PIXELS_PER_MARK = 3;

/** More arrows than this would hide the lanes. */
export const MOST_ARROWS = 400;

type Context = CanvasRenderingContext2D;

function paintAxis(context: Context, scene: Scene): void {
  const rough = PIXELS_PER_TICK / scene.scale;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(1, power * ([1, 2, 5].find((m) => m * power >= rough) ?? 10));
  const [unit, size] = unitFor(scene.to);
  const digits = Math.max(0, Math.ceil(Math.log10(size / step) - 1e-9));
  context.font = '12px system-ui, sans-serif';
  for (let tick = Math.ceil(scene.from / step); tick * step <= scene.to; tick++) {
    const x = Math.round(scene.xOf(tick * step));
    context.fillStyle = theme().rule;
    context.fillRect(x, 6, 1, scene.height);
    context.fillStyle = theme().faint;
    const text = `${((tick * step) / size).toFixed(digits)} ${unit}`;
    if (x + 4 + context.measureText(text).width < scene.width) context.fillText(text, x + 4, 13);
  }
}

/** Calls `draw` at the times that are in view, but only once in a few pixels. */
function eachMark(scene: Scene, times: number[], draw: (x: number) => void): void {
  let i = firstAbove(times, scene.from - 1);
  while (i < times.length && times[i] <= scene.to) {
    draw(scene.xOf(times[i]));
    i = firstAbove(times, times[i] + PIXELS_PER_MARK / scene.scale);
  }
}

function polygon(context: Context, ...points: [number, number][]): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.closePath();
  context.stroke();
  context.fill();
}

function paintMarks(context: Context, scene: Scene, lane: number): void {
  const top = scene.laneTop(lane) + scene.work.top;
  const foot = top + scene.work.height;
  context.strokeStyle = theme().paper;
  context.lineWidth = 1.5;
  context.fillStyle = theme().flush;
  eachMark(scene, scene.flushes[lane].time, (x) =>
    polygon(context, [x, top - 3], [x + 4, top + 2], [x, top + 7], [x - 4, top + 2]),
  );
  const middle = (top + foot) / 2;
  [context.strokeStyle, context.fillStyle, context.lineWidth] = ['#fff', ALARM, 3];
  eachMark(scene, scene.staleReads[lane].time, (x) => {
    context.beginPath();
    context.arc(x, middle, 6, 0, 2 * Math.PI);
    context.stroke();
    context.fill();
  });
  [context.strokeStyle, context.fillStyle, context.lineWidth] = [theme().paper, theme().ink, 1.5];
  eachMark(scene, scene.writes[lane].time, (x) =>
    polygon(context, [x, foot], [x + 4, foot + 6], [x - 4, foot + 6]),
  );
}

function paintArrow(context: Context, scene: Scene, arrow: number, halo: string, weight: number) {
  const { links, arrows } = scene.trace;
  const [x1, y1, x2, y2] = scene.arrowEnds(arrow);
  const length = Math.hypot(x2 - x1, y2 - y1);
  const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
  const head = 5 * weight;
  const [x, y] = [x2 - head * dx, y2 - head * dy];
  const colour = links[arrows.link[arrow]].kind === 'flush' ? theme().flush : theme().ink;
  context.beginPath();
  context.moveTo(x1, y1);
  context.lineTo(x, y);
  for (const [style, width] of [[halo, 2.2 * weight] as const, [colour, weight] as const]) {
    context.strokeStyle = style;
    context.lineWidth = width;
    context.stroke();
  }
  context.strokeStyle = halo;
  context.fillStyle = colour;
  const [sideX, sideY] = [0.45 * head * dy, -0.45 * head * dx];
  polygon(context, [x2, y2], [x + sideX, y + sideY], [x - sideX, y - sideY]);
}

function outline(context: Context, x: number, y: number, width: number, height: number): void {
  for (const [style, weight] of [['#000', 4] as const, [MARKER, 2] as const]) {
    context.strokeStyle = style;
    context.lineWidth = weight;
    context.strokeRect(x, y, width, height);
  }
}

function outlineStretch(
  context: Context,
  scene: Scene,
  lane: number,
  from: number,
  to: number,
  row: Row = scene.work,
) {
  const left = Math.max(GUTTER - 5, scene.xOf(from));
  const right = Math.min(scene.right + 20, scene.xOf(to));
  if (right < left) return;
  outline(context, left, scene.laneTop(lane) + row.top, right - left, row.height);
}

/** Everything that a line of the source gave rise to. Spans that nearly touch get one outline. */
function paintLine(context: Context, scene: Scene, chosen: boolean[]): void {
  for (const at of scene.lanes) {
    const { activity, start, end } = scene.trace.lanes[at];
    let [from, to] = [0, -Infinity];
    for (let span = 0; span < start.length && start[span] <= scene.to; span++) {
      if (!chosen[activity[span]] || end[span] < scene.from) continue;
      if (start[span] > to + PIXELS_PER_MARK / scene.scale) {
        outlineStretch(context, scene, at, from, to);
        from = start[span];
      }
      to = Math.max(to, end[span]);
    }
    outlineStretch(context, scene, at, from, to);
  }
}

function paintSelection(context: Context, scene: Scene): void {
  const { selection, trace } = scene;
  const outlineMoment = (lane: number, x: number) =>
    outline(context, x - 2, scene.laneTop(lane) + scene.work.top, 4, scene.work.height + 6);
  switch (selection?.kind) {
    case undefined:
      return;
    case 'block': {
      const { lane, row, segment } = selection;
      const { start, end } = row.segments[lane];
      return outlineStretch(context, scene, lane, start[segment], end[segment], row);
    }
    case 'moment': {
      const { lane, span } = selection;
      return outlineMoment(lane, scene.xOf(trace.lanes[lane].start[span]));
    }
    case 'arrow':
      return paintArrow(context, scene, selection.arrow, MARKER, 3);
    case 'output': {
      const { lane, time } = trace.output[selection.index];
      return outlineMoment(lane, scene.xOf(time));
    }
    case 'line': {
      const here = ({ place }: { place?: typeof selection.place }) =>
        sameLine(place, selection.place);
      paintLine(context, scene, trace.activities.map(here));
      for (const lane of scene.lanes) {
        const { index, time } = scene.writes[lane];
        const times = time.filter((_, i) => here(trace.output[index[i]]));
        eachMark(scene, times, (x) => outlineMoment(lane, x));
      }
    }
  }
}

function paintEnding(context: Context, scene: Scene): void {
  const { ending, duration } = scene.trace;
  if (ending.diagnostic === undefined || scene.to < duration) return;
  const x = scene.xOf(duration);
  const text = `error[${ending.diagnostic.code}]`;
  context.font = '600 13px system-ui, sans-serif';
  const width = context.measureText(text).width + 14;
  context.fillStyle = ALARM;
  context.fillRect(x, 3, 3, scene.height);
  context.fillRect(x - width, 3, width, 20);
  context.fillStyle = '#fff';
  context.fillText(text, x - width + 8, 13.5);
}

function clipped(context: Context, area: [number, number, number, number], draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(...area);
  context.clip();
  draw();
  context.restore();
}

/** `arrows` are those to be drawn. */
export function paint(context: Context, scene: Scene, arrows: number[]): void {
  const { width, height, lanes } = scene;
  // A browser that darkens pages by itself leaves a canvas alone, so this has its own ground.
  context.fillStyle = theme().paper;
  context.fillRect(0, 0, width, height);
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  paintAxis(context, scene);
  const labels: Label[] = [];
  clipped(context, [0, AXIS_HEIGHT, width, height], () => {
    for (const lane of lanes) {
      const y = scene.laneTop(lane) + scene.work.top + scene.work.height / 2;
      context.font = '600 14px system-ui, sans-serif';
      context.fillStyle = theme().ink;
      context.fillText(scene.trace.lanes[lane].name, 6, y, GUTTER - 14);
      for (const row of scene.rows) labels.push(...paintRow(context, scene, row, lane));
    }
  });
  clipped(context, [GUTTER - 4, AXIS_HEIGHT, width, height], () => {
    for (const lane of lanes) paintMarks(context, scene, lane);
    const weight = arrows.length > MOST_ARROWS / 4 ? 1 : 1.8;
    for (const arrow of arrows) paintArrow(context, scene, arrow, `${theme().paper}b0`, weight);
    for (const label of labels) paintLabel(context, label);
    paintSelection(context, scene);
  });
  paintEnding(context, scene);
}
