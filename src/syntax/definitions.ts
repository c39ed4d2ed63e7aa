/** Gathers the lines of an interface block, a derived type, a STRUCTURE or an enumeration into one declaration. */

import type * as Ast from '../ast/ast.js';
import type { DefinitionHead, EndDefinition, InterfaceHead, Line, TypeHead } from '../ast/lines.js';
import type { Place } from '../diagnostics/diagnostic.js';
import type { Report } from '../source/report.js';
import type { Stage } from './classify.js';
import { Structure } from './structures.js';

export interface Definition {
  /** The word after its END. */
  readonly word: EndDefinition['block'];
  /** What may stand in it now, for a message. */
  readonly content: string;
  readonly stage: Stage;
  readonly node: Ast.InterfaceBlock | Ast.TypeDefinition | Ast.EnumDefinition | Ast.Invalid;
  /** Declarations inside it that belong to the unit, and come before it. */
  readonly hoisted?: Ast.Declaration[];
  /** The word of an inner part that is still open. */
  readonly unended?: string;
  /** False if the line cannot stand here. */
  take(line: Line): boolean;
}

function interfaceBlock({ abstract, name, label, at }: InterfaceHead): Definition {
  const node: Ast.InterfaceBlock = {
    kind: 'interface',
    label,
    abstract,
    name,
    bodies: [],
    procedures: [],
    at,
  };
  return {
    word: 'INTERFACE',
    content: name ? 'subroutines, functions and MODULE PROCEDURE' : 'subroutines and functions',
    stage: 'interface',
    node,
    take(line) {
      if (line.kind !== 'moduleProcedures' || !name) return false;
      node.procedures = node.procedures.concat(line.names);
      return true;
    },
  };
}

function enumeration(at: Place): Definition {
  const node: Ast.EnumDefinition = { kind: 'enum', enumerators: [], at };
  return {
    word: 'ENUM',
    content: 'ENUMERATOR statements',
    stage: 'enumerators',
    node,
    take(line) {
      if (line.kind !== 'enumerators') return false;
      node.enumerators = node.enumerators.concat(line.enumerators);
      return true;
    },
  };
}

class DerivedType implements Definition {
  readonly word = 'TYPE';
  stage: Stage = 'components';
  private readonly parts: Omit<
    Ast.TypeDefinition,
    'kind' | 'at' | keyof Required<TypeHead>['parts']
  > = {
    sequence: false,
    privateComponents: false,
    components: [],
    privateBindings: false,
    bindings: [],
  };

  constructor(private readonly head: TypeHead) {}

  get content(): string {
    return this.stage === 'components'
      ? 'components, PRIVATE, SEQUENCE and CONTAINS'
      : 'PRIVATE, PROCEDURE, GENERIC and FINAL after its CONTAINS';
  }

  get node(): Ast.TypeDefinition | Ast.Invalid {
    const { parts, label, at } = this.head;
    return parts
      ? { kind: 'typeDefinition', label, ...parts, ...this.parts, at }
      : { kind: 'invalid', at };
  }

  take(line: Line): boolean {
    const { parts } = this;
    const isPrivate =
      line.kind === 'access' && line.access === 'private' && line.names.length === 0;
    if (this.stage === 'bindings') {
      if (line.kind === 'bindings') parts.bindings = parts.bindings.concat(line.bindings);
      else if (isPrivate) parts.privateBindings = true;
      else return false;
    } else if (line.kind === 'type' || line.kind === 'procedure') parts.components.push(line);
    else if (line.kind === 'sequence') parts.sequence = true;
    else if (line.kind === 'contains') this.stage = 'bindings';
    else if (isPrivate) parts.privateComponents = true;
    else return false;
    return true;
  }
}

export function openDefinition(head: DefinitionHead, report: Report): Definition {
  switch (head.kind) {
    case 'interfaceHead':
      return interfaceBlock(head);
    case 'typeHead':
      return new DerivedType(head);
    case 'structureHead':
      return new Structure(head, report);
    case 'enumHead':
      return enumeration(head.at);
  }
}
