/** DEC's STRUCTURE, which becomes a derived type, and the `.` that selects a field of one. */

import type * as Ast from '../ast/ast.js';
import type { Line, Overlay, StructureHead } from '../ast/lines.js';
import { LIMITS, showLimit } from '../source/limits.js';
import type { Report } from '../source/report.js';
import type { Definition } from './definitions.js';

/** A STRUCTURE, UNION or MAP whose END has not been read. */
type Level =
  | { word: 'STRUCTURE'; head: StructureHead; name: Ast.Name; fields: Ast.Field[] }
  | { word: 'UNION'; maps: Ast.Field[][] }
  | { word: 'MAP'; fields: Ast.Field[] };

const CONTENTS = {
  STRUCTURE: 'declarations of fields, PARAMETER, RECORD, STRUCTURE and UNION',
  UNION: 'MAP and END UNION here, inside its UNION',
  MAP: 'declarations of fields and END MAP here, inside its MAP',
};

function typeOf(name: Ast.Name, components: Ast.Field[], at: Ast.Name['at']): Ast.TypeDefinition {
  const flags = {
    abstract: false,
    bind: false,
    sequence: true,
    privateComponents: false,
    privateBindings: false,
  };
  return { kind: 'typeDefinition', name, ...flags, components, bindings: [], at };
}

export class Structure implements Definition {
  readonly word = 'STRUCTURE';
  readonly stage = 'fields';
  /** Its named constants and the structures inside it, which belong to the unit. */
  readonly hoisted: Ast.Declaration[] = [];
  readonly node: Ast.TypeDefinition | Ast.Invalid;
  private readonly levels: Level[];

  constructor(
    head: StructureHead,
    private readonly report: Report,
  ) {
    const { type, at } = head;
    if (!head.broken && (!type || head.fields.length > 0)) {
      report.add(
        'syntax',
        at,
        'a STRUCTURE that is not inside another has a name and nothing else',
        {
          help: 'write STRUCTURE /name/, and declare variables with RECORD',
        },
      );
    }
    const fields: Ast.Field[] = [];
    this.levels = [
      { word: 'STRUCTURE', head, name: type ?? { kind: 'name', name: '', at }, fields },
    ];
    this.node = type ? typeOf(type, fields, at) : { kind: 'invalid', at };
  }

  get content(): string {
    return CONTENTS[this.level.word];
  }

  take(line: Line): boolean {
    const { level } = this;
    if (line.kind === 'overlay') return this.takeOverlay(line);
    if (level.word === 'UNION') return false;
    if (line.kind === 'several') return line.statements.every((statement) => this.take(statement));
    if (line.kind === 'type') level.fields.push(line);
    else if (line.kind === 'parameter') this.hoisted.push(line);
    else if (line.kind === 'structureHead') this.openInner(line);
    else if (
      line.kind === 'endDefinition' &&
      level.word === 'STRUCTURE' &&
      this.levels.length > 1
    ) {
      this.levels.pop();
      this.hoisted.push(typeOf(level.name, level.fields, level.head.at));
    } else return false;
    return true;
  }

  get unended(): string | undefined {
    return this.levels.length > 1 ? this.level.word : undefined;
  }

  private get level(): Level {
    return this.levels[this.levels.length - 1];
  }

  private push(level: Level, { at }: Line): void {
    if (this.levels.length >= LIMITS.blockDepth) {
      const message = `structures and unions are nested more than ${showLimit('blockDepth')} deep`;
      this.report.abandon(at, message, 'define the inner ones first, and use RECORD');
    }
    this.levels.push(level);
  }

  private openInner(head: StructureHead): void {
    const { type, fields: entities, at } = head;
    const outer = this.levels.findLast((level) => level.word === 'STRUCTURE')?.name.name ?? '';
    const implied = `${outer.slice(0, -1)}.${entities.at(0)?.name.name ?? ''}/`;
    const name = type ?? { kind: 'name', name: implied, at };
    if (entities.length === 0 && !head.broken) {
      this.report.add('syntax', at, 'a STRUCTURE inside another needs the name of a field', {
        help: 'write the name after STRUCTURE, or end the outer one first with END STRUCTURE',
      });
    }
    this.take({ kind: 'type', type: { base: 'type', name, at }, attributes: [], entities, at });
    this.push({ word: 'STRUCTURE', head, name, fields: [] }, head);
  }

  private takeOverlay(line: Overlay): boolean {
    const { level } = this;
    if (line.word === `END${level.word}`) this.levels.pop();
    else if (line.word === 'MAP' && level.word === 'UNION') {
      const fields: Ast.Field[] = [];
      level.maps.push(fields);
      this.push({ word: 'MAP', fields }, line);
    } else if (line.word === 'UNION' && level.word !== 'UNION') {
      const maps: Ast.Field[][] = [];
      level.fields.push({ kind: 'union', maps, at: line.at });
      this.push({ word: 'UNION', maps }, line);
    } else return false;
    return true;
  }
}

const POINTED_WORD = /\.(?:EQ|NE|LT|LE|GT|GE|AND|OR|NOT|EQV|NEQV|XOR|TRUE|FALSE)\./;

/** Numbers are matched so that `1.E5` selects nothing, and names so that `A1.E5` does. */
const SELECTION = new RegExp(
  `${POINTED_WORD.source}|[A-Z$][\\w$]*|\\d+(?:\\.(?![A-Z]+\\.))?|(?<=[\\w$)])\\.([A-Z][\\w$]*)`,
  'g',
);

/** Only the names of the fields so far tell `A.B.C` from a use of the operator `.B.`. */
export class FieldNames {
  private readonly names = new Set<string>();

  note(line: Line): void {
    if (line.kind === 'several') line.statements.forEach((statement) => this.note(statement));
    const entities =
      line.kind === 'type' ? line.entities : line.kind === 'structureHead' ? line.fields : [];
    for (const { name } of entities) this.names.add(name.name);
  }

  /** The text with `%` for each `.` that selects a field. */
  standardize(text: string): string {
    if (this.names.size === 0) return text;
    let operatorEnd = -1;
    return text.replace(SELECTION, (match, word: string | undefined, offset: number) => {
      if (!word || offset === operatorEnd) return match;
      const end = offset + match.length;
      if (this.names.has(word) || text[end] !== '.') return `%${word}`;
      operatorEnd = end;
      return match;
    });
  }
}
