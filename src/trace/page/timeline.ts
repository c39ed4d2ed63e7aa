/** The canvas with its buttons and tooltip, and what the mouse and the keys do there. */

import { formatTime, plural } from '../model.js';
import { button, element } from './dom.js';
import { MOST_ARROWS, paint } from './paint.js';
import { prefersDark } from './palette.js';
import { AXIS_HEIGHT, type Scene, type Target } from './scene.js';
import { describe, neighbour, targetAt } from './targets.js';

const ZOOM_STEP = 1.6;
const PAN_STEP = 0.15;
/** A press that moves fewer pixels than this is a click. */
const DRAG = 4;
/** The lanes grow past their usual size up to this share of the window. */
const ROOMY_SHARE = 0.58;

/** How far each arrow key leads, in lanes and in blocks. */
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export class TimelineView {
  readonly controls: HTMLElement;
  readonly root: HTMLElement;
  private readonly canvas = element('canvas', '');
  private readonly content = element('div', '', this.canvas);
  private readonly tooltip = element('div', 'tooltip');
  private readonly status = element('span', 'status');
  private arrows: number[] = [];
  private drawing = false;

  constructor(
    private readonly scene: Scene,
    private readonly select: (target: Target | undefined) => void,
  ) {
    const { canvas, tooltip } = this;
    this.root = element('div', 'lanes', this.content, tooltip);
    canvas.tabIndex = 0;
    canvas.setAttribute('role', 'application');
    canvas.setAttribute(
      'aria-label',
      `A lane for each thread; the down arrow chooses a block. ${scene.trace.summary.insight}`,
    );
    tooltip.hidden = true;
    tooltip.setAttribute('role', 'status');

    const control = (text: string, description: string, key: string) =>
      button(text, `${description} (${key})`, () => this.press(key));
    this.controls = element(
      'div',
      'controls',
      this.status,
      control('+', 'Zoom in', '+'),
      control('−', 'Zoom out', '-'),
      control('←', 'Earlier', 'ArrowLeft'),
      control('→', 'Later', 'ArrowRight'),
      control('Parallel part', 'From the first region to the last', 'p'),
      control('Whole run', 'From start to end', '0'),
    );

    new ResizeObserver(() => this.draw()).observe(this.root);
    addEventListener('resize', () => this.layOut());
    this.root.addEventListener('scroll', () => this.redraw());
    document.addEventListener('keydown', (event) => {
      const plain = !event.ctrlKey && !event.metaKey && !event.altKey;
      const inPane = event.target instanceof Element && event.target.closest('main') !== null;
      if (!plain || (inPane && event.key in ARROWS)) return;
      if ((event.target === canvas && this.walk(event.key)) || this.press(event.key))
        event.preventDefault();
    });
    prefersDark.addEventListener('change', () => this.redraw());
    this.followPointer();
  }

  /** Asks the page for all the room that the lanes could use, and fits them into what it gives. */
  layOut(): void {
    const { scene, content, root } = this;
    const fit = (height: number) => {
      scene.fit(height);
      content.style.height = `${scene.fullHeight}px`;
    };
    scene.fit(Infinity, 'usual');
    fit(Math.max(scene.fullHeight, ROOMY_SHARE * innerHeight));
    fit(root.clientHeight);
    this.redraw();
  }

  redraw(): void {
    if (this.drawing) return;
    this.drawing = true;
    requestAnimationFrame(() => this.draw());
  }

  revealLane(lane: number): void {
    const { scene, root } = this;
    const top = scene.laneTop(lane);
    if (top < AXIS_HEIGHT || top + scene.laneHeight > scene.height) {
      root.scrollTop += top - scene.height / 2;
    }
  }

  private draw(): void {
    const { scene, canvas, root } = this;
    this.drawing = false;
    [scene.width, scene.height, scene.scroll] = [
      root.clientWidth,
      root.clientHeight,
      root.scrollTop,
    ];
    canvas.width = Math.round(scene.width * devicePixelRatio);
    canvas.height = Math.round(scene.height * devicePixelRatio);
    canvas.style.width = `${scene.width}px`;
    canvas.style.height = `${scene.height}px`;
    const context = canvas.getContext('2d');
    if (context === null) return;
    context.scale(devicePixelRatio, devicePixelRatio);

    const arrows = scene.arrowsInView();
    const tooMany = arrows.length > MOST_ARROWS;
    this.arrows = tooMany ? [] : arrows;
    paint(context, scene, this.arrows);
    const shown = `${formatTime(scene.to - scene.from)} of ${formatTime(scene.trace.duration)}`;
    const hint = tooMany ? `Zoom in to see ${plural(arrows.length, 'arrow')}. ` : '';
    this.status.textContent = `${hint}Showing ${shown}, from ${formatTime(scene.from)}`;
  }

  /** Moves from block to block. Until one is chosen, left and right are left to pan. */
  private walk(key: string): boolean {
    const { scene } = this;
    const { selection } = scene;
    if (key === 'Enter' && selection?.kind === 'block') {
      const { from, to } = describe(scene.trace, selection);
      scene.frame(from, to);
      this.redraw();
      return true;
    }
    const way = ARROWS[key];
    if (way === undefined || (way[0] === 0 && selection?.kind !== 'block')) return false;
    const target = neighbour(scene, ...way);
    if (target?.kind !== 'block') return true;
    const { from, to } = describe(scene.trace, target);
    if (to < scene.from || from > scene.to) scene.reveal(from);
    this.revealLane(target.lane);
    this.select(target);
    const { left, top } = this.canvas.getBoundingClientRect();
    const clientX = left + scene.xOf(Math.max(from, scene.from));
    this.explain(target, { clientX, clientY: top + scene.laneTop(target.lane + 1) - 18 });
    return true;
  }

  /** Yields whether the key means anything. */
  private press(key: string): boolean {
    const { scene } = this;
    const step = PAN_STEP * (scene.to - scene.from);
    if (key === '+' || key === '=') scene.zoom(ZOOM_STEP);
    else if (key === '-') scene.zoom(1 / ZOOM_STEP);
    else if (key === 'ArrowLeft') scene.pan(-step);
    else if (key === 'ArrowRight') scene.pan(step);
    else if (key === 'p') scene.frameParallelPart();
    else if (key === '0') scene.show(0, scene.trace.duration);
    else if (key === 'Escape') this.select(undefined);
    else return false;
    this.tooltip.hidden = true;
    this.redraw();
    return true;
  }

  private followPointer(): void {
    const { scene, canvas, tooltip } = this;
    const target = (event: MouseEvent) =>
      targetAt(scene, this.arrows, event.offsetX, event.offsetY);
    let grip: { x: number; time: number; dragged: boolean } | undefined;

    canvas.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      grip = { x: event.offsetX, time: scene.timeAt(event.offsetX), dragged: false };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener('pointermove', (event) => {
      if (grip === undefined) return this.explain(target(event), event);
      grip.dragged ||= Math.abs(event.offsetX - grip.x) >= DRAG;
      if (!grip.dragged) return;
      tooltip.hidden = true;
      scene.pan(grip.time - scene.timeAt(event.offsetX));
      this.redraw();
    });
    canvas.addEventListener('pointerup', (event) => {
      if (grip?.dragged === false) {
        this.select(target(event));
        this.explain(target(event), event);
      }
      grip = undefined;
    });
    canvas.addEventListener('pointercancel', () => (grip = undefined));
    canvas.addEventListener('pointerleave', ({ pointerType }) => {
      // A finger leaves as soon as it has tapped.
      if (pointerType !== 'touch') tooltip.hidden = true;
    });
    canvas.addEventListener('dblclick', (event) => {
      const found = target(event);
      const { from = 0, to = 0 } = found ? describe(scene.trace, found) : {};
      if (to > from) scene.frame(from, to);
      else scene.zoom(ZOOM_STEP ** 2, scene.timeAt(event.offsetX));
      this.redraw();
    });
    canvas.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
  }

  /** Over the names of the threads, the wheel scrolls the lanes as it would anywhere. */
  private wheel(event: WheelEvent): void {
    const { scene } = this;
    const time = scene.timeAt(event.offsetX);
    if (time < scene.from) return;
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const [across, down] = [unit * event.deltaX, unit * event.deltaY];
    if (event.shiftKey || Math.abs(across) > Math.abs(down))
      scene.pan((across || down) / scene.scale);
    else scene.zoom(ZOOM_STEP ** (-down / 120), time);
    this.tooltip.hidden = true;
    this.redraw();
  }

  private explain(
    target: Target | undefined,
    { clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>,
  ): void {
    const { tooltip } = this;
    const { trace } = this.scene;
    tooltip.hidden = target === undefined;
    if (target === undefined) return;
    const { heading, details, places } = describe(trace, target);
    const quotes = places.map(({ file, line }) => {
      const prefix = trace.files.length > 1 ? `${trace.files[file]?.name}:` : '';
      return `${prefix}${line}: ${trace.files[file]?.lines[line - 1]?.trim() ?? ''}`;
    });
    tooltip.replaceChildren(
      element('strong', '', heading),
      ...details.map((detail) => element('div', '', detail)),
      ...[...new Set(quotes)].map((quote) => element('code', '', quote)),
    );
    const left = Math.min(clientX + 14, innerWidth - tooltip.offsetWidth - 8);
    const below = clientY + 18 + tooltip.offsetHeight < innerHeight;
    tooltip.style.left = `${Math.max(0, left)}px`;
    tooltip.style.top = `${below ? clientY + 18 : clientY - tooltip.offsetHeight - 8}px`;
  }
}
