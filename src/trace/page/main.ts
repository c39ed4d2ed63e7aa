/** The script of the page: puts its parts together, and links lanes, source and output. */

import { sameLine, type Line, type Trace } from '../model.js';
import { unpack } from '../packing.js';
import { element } from './dom.js';
import { Listing, type ListedLine } from './listing.js';
import { legend, summary, title, verdict } from './panels.js';
import { Scene, type Selection } from './scene.js';
import { describe } from './targets.js';
import { TimelineView } from './timeline.js';

const trace = unpack(JSON.parse(document.getElementById('trace')?.textContent ?? '') as Trace);
const { files, activities, output, lanes, ending } = trace;
const scene = new Scene(trace);

/** All files are one listing. Where there are several, line 0 of each is its name. */
const places: Line[] = files.flatMap(({ lines }, file) =>
  [...Array(lines.length + 1).keys()]
    .slice(files.length > 1 ? 0 : 1)
    .map((line) => ({ file, line })),
);
const rowOf = (place: Line) => places.findIndex((other) => sameLine(place, other));
const keyOf = (place: Line | undefined) => `${place?.file} ${place?.line}`;
const inLanes = new Set([...activities, ...output].map(({ place }) => keyOf(place)));

function sourceLine(place: Line): ListedLine {
  const { name, lines } = files[place.file];
  if (place.line === 0) return { margin: '', text: name, style: 'file' };
  const text = lines[place.line - 1];
  const comment = /\.(f|for|f77|ftn)$/i.test(name) ? /^([c*]|\s*!)(?!\$)/i : /^\s*!(?!\$)/;
  const styles = [
    /^([c*]|\s*!)\$omp/i.test(text) ? 'directive' : comment.test(text) && 'comment',
    inLanes.has(keyOf(place)) && 'linked',
    sameLine(place, ending.diagnostic?.place) && 'failed',
  ];
  return { margin: `${place.line}`, text, style: styles.filter(Boolean).join(' ') };
}

const longestName = Math.max(...lanes.map(({ name }) => name.length));
const timeline = new TimelineView(scene, select);
const source = new Listing('source', 'Source', places.map(sourceLine), (row) =>
  select({ kind: 'line', place: places[row] }),
);
const written = new Listing(
  'output',
  output.length > 0 ? 'Output' : 'No output',
  output.map(({ lane, text, stream }) => {
    return { margin: lanes[lane].name.padEnd(longestName), text, style: `linked ${stream}` };
  }),
  (index) => select({ kind: 'output', index }),
);

function outputWhere(holds: (line: Trace['output'][number]) => boolean): number[] {
  return [...output.keys()].filter((index) => holds(output[index]));
}

/** Brings the first span of a line into view, unless one is in view already. */
function revealLine(place: Line): void {
  const chosen = activities.map((activity) => sameLine(activity.place, place));
  let first = output.find((line) => sameLine(line.place, place))?.time ?? Infinity;
  for (const { activity, start, end } of lanes) {
    for (let span = 0; span < start.length; span++) {
      if (!chosen[activity[span]]) continue;
      if (start[span] <= scene.to && end[span] >= scene.from) return;
      first = Math.min(first, start[span]);
    }
  }
  if (first < Infinity) scene.reveal(first);
}

function select(selection: Selection | undefined): void {
  scene.selection = selection;
  timeline.redraw();
  if (selection === undefined) {
    source.mark([]);
    return written.mark([]);
  }
  if (selection.kind === 'line') {
    revealLine(selection.place);
    source.mark([rowOf(selection.place)]);
    return written.mark(outputWhere(({ place }) => sameLine(place, selection.place)));
  }
  const { places, from, to } = describe(trace, selection);
  source.mark(places.map(rowOf));
  if (selection.kind === 'output') {
    scene.reveal(from);
    timeline.revealLane(output[selection.index].lane);
    return written.mark([selection.index]);
  }
  const lane = selection.kind === 'block' ? selection.lane : undefined;
  written.mark(outputWhere((line) => line.lane === lane && line.time >= from && line.time <= to));
}

const figures = summary(trace, ({ activity, start, end }) => {
  const { place } = activities[activity];
  scene.frame(start, end);
  select(place && { kind: 'line', place });
});

document.title = `${trace.title}: ompf timeline`;
scene.frameParallelPart();
document.body.append(
  element('header', '', title(trace), timeline.controls),
  verdict(trace),
  timeline.root,
  legend(trace),
  element('main', ending.diagnostic ? 'failed' : '', figures, source.root, written.root),
);
timeline.layOut();
const opening = ending.diagnostic?.place ?? activities.find(({ kind }) => kind === 'region')?.place;
if (opening) source.reveal(rowOf(opening));
