/** Makes the node of a block from its lines, once the last of them has been read. */

import type * as Ast from '../ast/ast.js';
import type { Divider, OmpHead, Opener } from '../ast/lines.js';
import { CONSTRUCTS, isLoopLeaf, type Leaf } from '../ast/openmp-names.js';

/** A block that has been opened. Its first part starts at the opener, the others at a divider. */
export interface Block {
  opener: Opener;
  parts: { line: Opener | Divider; body: Ast.Statement[] }[];
  broken: boolean;
}

/** How messages name the block. */
export function blockName(opener: Opener): string {
  switch (opener.kind) {
    case 'ifThen':
      return 'IF';
    case 'doHead':
      return 'DO';
    case 'selectHead':
    case 'selectTypeHead':
      return 'SELECT';
    case 'whereHead':
      return 'WHERE';
    case 'forallHead':
      return 'FORALL';
    case 'associateHead':
      return 'ASSOCIATE';
    case 'blockHead':
      return 'BLOCK';
    case 'ompHead':
      return `C$OMP ${opener.construct}`;
  }
}

/** How the line that closes a block of that name is written. */
export function closerName(name: string): string {
  return name.replace(/^(C\$OMP )?/, '$1END ');
}

function fitsWhere(statement: Ast.Statement): statement is Ast.WhereBranch['body'][number] {
  return statement.kind === 'assignment' || statement.kind === 'where';
}

function fitsForall(statement: Ast.Statement): statement is Ast.Forall['body'][number] {
  return (
    fitsWhere(statement) || statement.kind === 'pointerAssignment' || statement.kind === 'forall'
  );
}

/** Why the statement cannot come next in the block, if it cannot. */
export function objectionTo(
  statement: Ast.Statement,
  { opener, parts }: Block,
): string | undefined {
  const { kind } = opener;
  if (kind === 'whereHead' && !fitsWhere(statement))
    return 'WHERE can hold only assignments and WHERE';
  if (kind === 'forallHead' && !fitsForall(statement))
    return 'FORALL can hold only assignments, WHERE and FORALL';
  if (parts.length > 1 || parts[0].body.length > 0) return undefined;
  if (kind === 'selectHead') return 'expected CASE after SELECT CASE';
  return kind === 'selectTypeHead' ? 'expected TYPE IS or CLASS after SELECT TYPE' : undefined;
}

function ompConstruct(head: OmpHead, { parts }: Block, { at: end }: Ast.Marker): Ast.Statement {
  const { clauses, name, at } = head;
  const leaves = leavesOf(head);
  const [{ body }] = parts;
  if (leaves.some(isLoopLeaf)) {
    return body[0]?.kind === 'do'
      ? { kind: 'ompDo', leaves, clauses, loop: body[0], end, at }
      : { kind: 'invalid', at };
  }
  if (!leaves.includes('SECTIONS'))
    return { kind: 'ompBlock', leaves, clauses, name, body, end, at };
  const written = body.length === 0 && parts.length > 1 ? parts.slice(1) : parts;
  const sections = written.map(({ line, body }) => ({ body, at: line.at }));
  return { kind: 'ompSections', leaves, clauses, sections, end, at };
}

export function leavesOf({ construct }: Pick<OmpHead, 'construct'>): readonly Leaf[] {
  return CONSTRUCTS.get(construct) ?? [];
}

export function construct(block: Block, end: Ast.Marker): Ast.Statement {
  const { opener, parts } = block;
  const { label, name: constructName, at } = opener;
  if (block.broken) return { kind: 'invalid', label, at };
  switch (opener.kind) {
    case 'ifThen': {
      const branches = parts.map(({ line, body }) => ({
        label: line === opener ? undefined : line.label,
        condition: 'condition' in line ? line.condition : undefined,
        body,
        at: line.at,
      }));
      return { kind: 'if', label, constructName, branches, end, at };
    }
    case 'doHead': {
      const { control, terminal } = opener;
      return { kind: 'do', label, constructName, control, terminal, body: parts[0].body, end, at };
    }
    case 'selectHead': {
      const { selector } = opener;
      const cases = parts.slice(1).map(({ line, body }) => ({
        label: line.label,
        values: 'values' in line ? line.values : undefined,
        body,
        at: line.at,
      }));
      if (!selector) return { kind: 'invalid', label, at };
      return { kind: 'select', label, constructName, selector, cases, end, at };
    }
    case 'selectTypeHead': {
      const cases = parts.slice(1).map(({ line, body }) => ({
        label: line.label,
        type: 'type' in line ? line.type : undefined,
        body,
        at: line.at,
      }));
      if (!opener.association) return { kind: 'invalid', label, at };
      return { kind: 'selectType', label, constructName, ...opener.association, cases, end, at };
    }
    case 'whereHead': {
      const branches = parts.map(({ line, body }) => ({
        label: line === opener ? undefined : line.label,
        mask: 'mask' in line ? line.mask : undefined,
        body: body.filter(fitsWhere),
        at: line.at,
      }));
      return { kind: 'where', label, constructName, branches, end, at };
    }
    case 'forallHead': {
      if (!opener.header) return { kind: 'invalid', label, at };
      const body = parts[0].body.filter(fitsForall);
      return { kind: 'forall', label, constructName, ...opener.header, body, end, at };
    }
    case 'associateHead': {
      const { associations = [] } = opener;
      return {
        kind: 'associate',
        label,
        constructName,
        associations,
        body: parts[0].body,
        end,
        at,
      };
    }
    case 'blockHead':
      return { kind: 'block', label, constructName, body: parts[0].body, end, at };
    case 'ompHead':
      return ompConstruct(opener, block, end);
  }
}
