/** Turns Compaq's C$PAR and SGI's C$DOACROSS directives into OpenMP's, so that nothing later knows of them. */

import { Refusal, unsupported } from './report.js';
import type { Part, SourceStatement } from './statement.js';
import { copiedItems, UNIT_END, withCopiedBlocksPrivate } from './vendor-copyin.js';
import { loopAt, reductionOperator, type LoopText } from './vendor-loops.js';
import { readOptions, SCHEDULES, type VendorOption } from './vendor-options.js';

/** The directives that differ from OpenMP's only in their names and options. The longest come first. */
const RENAMED: [RegExp, string][] = [
  [/^(?:PARALLELDO|DOACROSS)/, 'PARALLELDO'],
  [/^PARALLELSECTIONS?(?!HARE)/, 'PARALLELSECTIONS'],
  [/^PARALLEL/, 'PARALLEL'],
  [/^PDO/, 'DO'],
  [/^PSECTIONS?(?!HARE)/, 'SECTIONS'],
  [/^SECTION/, 'SECTION'],
  [/^SINGLEPROCESS/, 'SINGLE'],
  [/^BARRIER/, 'BARRIER'],
];

const COMMON_BLOCKS = /^(TASKCOMMON|INSTANCEPARALLEL|INSTANCESINGLE)(.+)/;

/** What holds from a directive to the end of its procedure. */
interface UnitState {
  mode?: string;
  chunk?: string;
  /** The names of the open critical sections, in their parentheses. */
  latches: string[];
  /** Where in the output the open PARALLEL directives are. */
  regions: number[];
}

export function withOpenMpDirectives(written: readonly SourceStatement[]): SourceStatement[] {
  const statements = withCopiedBlocksPrivate(written);
  const output: SourceStatement[] = [];
  let unit: UnitState = { latches: [], regions: [] };
  statements.forEach((source, index) => {
    if (!source.directive && UNIT_END.test(source.text)) unit = { latches: [], regions: [] };
    // OpenMP has no twin of PDONE.
    if (!source.vendor || source.fault || /^(?:PDONE)?$/.test(source.text))
      return void output.push(source);
    // Portable programs have the directives of several compilers, one after the other.
    const isTwin = (other?: SourceStatement) =>
      other?.directive && !other.vendor && other.text.startsWith('PARALLELDO');
    if (
      source.text.startsWith('DOACROSS') &&
      [-1, 1].some((step) => isTwin(statements[index + step]))
    )
      return;
    try {
      const translation = new Translation(source, unit, output, () =>
        loopAt(statements, index + 1),
      );
      output.push(...translation.statements());
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      source.fault = error.diagnostic;
      output.push(source);
    }
  });
  return output;
}

function clause(opening: string, items: readonly Part[]): Part[] {
  return items.length === 0 ? [] : [opening, ...items.flatMap((item) => [',', item]).slice(1), ')'];
}

class Translation {
  private readonly text: string;

  constructor(
    private readonly source: SourceStatement,
    private readonly unit: UnitState,
    private readonly output: SourceStatement[],
    private readonly loop: () => LoopText,
  ) {
    this.text = source.text;
  }

  statements(): SourceStatement[] {
    if (this.text.startsWith('COPYIN')) return this.copyIn();
    return this.directives().map((parts) => this.source.rewritten(parts));
  }

  /** None or one of OpenMP's. */
  private directives(): Part[][] {
    const { source, text, unit } = this;
    if (/^(?:CHUNK|MP_SCHEDTYPE)=/.test(text)) {
      Object.assign(unit, this.scheduleOf(readOptions(source, 0)));
      return [];
    }
    const [, attribute, blocks] = COMMON_BLOCKS.exec(text) ?? [];
    if (blocks) {
      const names = blocks
        .split(/[/,]/)
        .filter(Boolean)
        .map((name) => `/${name}/`);
      return attribute === 'INSTANCESINGLE' ? [] : [clause('THREADPRIVATE(', names)];
    }
    if (text.startsWith('CRITICALSECTION')) {
      unit.latches.push(text.slice('CRITICALSECTION'.length));
      return [['CRITICAL', ['CRITICALSECTION'.length, text.length]]];
    }
    if (text.startsWith('ENDCRITICALSECTION')) return [['ENDCRITICAL', unit.latches.pop() ?? '']];
    return [this.renamed()];
  }

  private renamed(): Part[] {
    const { source, text, unit } = this;
    const end = text.startsWith('END') ? 'END' : '';
    const rest = text.slice(end.length);
    const [pattern, name] = RENAMED.find(([pattern]) => pattern.test(rest)) ?? this.refuse();
    const options = readOptions(source, text.length - rest.replace(pattern, '').length);
    if (name === 'PARALLEL' && end) unit.regions.pop();
    else if (name === 'PARALLEL') unit.regions.push(this.output.length);
    const isLoop = !end && name.endsWith('DO');
    return [
      end + name,
      ...this.clauses(options, isLoop),
      ...(isLoop ? this.schedule(options) : []),
    ];
  }

  private refuse(): never {
    const { source, text } = this;
    const at = source.place();
    if (/^DO(?:ALL|SERIAL)/.test(text))
      throw unsupported(
        at,
        "Sun's C$PAR DOALL set",
        'leave out --mp, and the program runs serially',
      );
    throw new Refusal('syntax', at, "this is none of Compaq's C$PAR directives");
  }

  private clauses(options: readonly VendorOption[], isLoop: boolean): Part[] {
    const { source, text } = this;
    const loop = isLoop ? this.loop() : undefined;
    const listed = new Set<string>();
    let ownIndices = 1;
    const parts = options.flatMap(({ name, items }): Part[] => {
      if (isLoop && name === 'NEST') ownIndices = items.length;
      if (isLoop && /^(?:CHUNK|MP_SCHEDTYPE|NEST|AFFINITY|ONTO)$/.test(name)) return [];
      if (name === 'NOWAIT') return [name];
      if (name === 'IF' || name === 'DEFAULT') return clause(`${name}(`, items);
      // The vendors let a list repeat a name, and end with a comma.
      const fresh = items.filter((item) => {
        const key = `${name} ${text.slice(...item)}`;
        return item[0] < item[1] && !listed.has(key) && listed.add(key).add(text.slice(...item));
      });
      if (name !== 'REDUCTION') return clause(`${name}(`, fresh);
      return fresh.flatMap((item) => {
        const variable = text.slice(...item);
        const operator = loop && reductionOperator(loop, variable);
        if (operator) return clause(`REDUCTION(${operator}:`, [item]);
        throw new Refusal(
          'syntax',
          source.place(...item),
          `no loop here shows how ${variable} is reduced`,
          {
            help: `in the loop after the directive, update it in one way only, as in ${variable} = ${variable} + X or ${variable} = MAX(${variable}, X)`,
          },
        );
      });
    });
    if (!loop || source.vendor !== 'sgi') return parts;
    // OpenMP would make the index of every loop private.
    const unlisted = (names: string[]) => [...new Set(names)].filter((name) => !listed.has(name));
    const own = unlisted(loop.indices.slice(0, ownIndices));
    const inner = unlisted(loop.indices.slice(ownIndices));
    return [...parts, ...clause('LASTPRIVATE(', own), ...clause('SHARED(', inner)];
  }

  private scheduleOf(options: readonly VendorOption[]): Pick<UnitState, 'mode' | 'chunk'> {
    const valueOf = (wanted: string) => {
      const item = options.findLast(({ name }) => name === wanted)?.items[0];
      return item && this.text.slice(...item);
    };
    const { mode, chunk } = this.unit;
    return {
      mode: SCHEDULES[valueOf('MP_SCHEDTYPE') ?? ''] ?? mode,
      chunk: valueOf('CHUNK') ?? chunk,
    };
  }

  private schedule(options: readonly VendorOption[]): Part[] {
    const { chunk, mode = chunk && this.source.vendor === 'sgi' ? 'DYNAMIC' : 'STATIC' } =
      this.scheduleOf(options);
    if (mode === 'STATIC' || mode === 'RUNTIME') return [`SCHEDULE(${mode})`];
    return [`SCHEDULE(${mode === 'INTERLEAVE' ? 'STATIC' : mode},${chunk ?? 1})`];
  }

  /** Outside a region, an empty one does the copying. Inside, it is a clause of that region. */
  private copyIn(): SourceStatement[] {
    const { source, text, output } = this;
    const items = copiedItems(text);
    const elements = items.filter((item) => text.slice(...item).includes('('));
    const region = this.unit.regions.at(-1);
    if (region === undefined) {
      const wholes = items.filter((item) => !elements.includes(item));
      const inRegion = (clauses: Part[], ...body: SourceStatement[]) => [
        source.rewritten(['PARALLEL', ...clauses]),
        ...body,
        source.rewritten(['ENDPARALLEL']),
      ];
      const code = (...parts: Part[]) => source.rewritten(parts, false);
      // OpenMP copies only whole variables, so each thread assigns an element.
      return [
        ...inRegion(clause('COPYIN(', wholes)),
        ...elements.flatMap((element) => [
          code('ASSOCIATE(MP_COPIED=>(', element, '))'),
          ...inRegion([], code(element, '=MP_COPIED')),
          code('ENDASSOCIATE'),
        ]),
      ];
    }
    if (elements.length > 0)
      throw unsupported(
        source.place(...elements[0]),
        'COPYIN of an array element inside a region',
        'name the whole array, or copy it before the region',
      );
    const names = items.map((item) => text.slice(...item));
    output[region] = output[region].rewritten([
      [0, output[region].text.length],
      ...clause('COPYIN(', names),
    ]);
    return [];
  }
}
