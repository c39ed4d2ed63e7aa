/** What one statement or directive parses to, before blocks and units are put together. */

import type * as Ast from './ast.js';

interface BlockLine extends Ast.Marker {
  /** The name of the construct. */
  name?: Ast.Name;
  /** The line has an error, and is here only to keep blocks in step. */
  broken?: boolean;
}

export interface Header extends Ast.Marker {
  kind: 'header';
  header: Ast.UnitHeader;
}

export interface End extends Ast.Marker {
  kind: 'end';
  /** The word after END, without blanks; empty if there is none. */
  unit: string;
  name?: Ast.Name;
}

export interface Contains extends Ast.Marker {
  kind: 'contains';
}

/** One statement that stands for several. */
export interface Several extends Ast.Marker {
  kind: 'several';
  statements: Ast.Declaration[];
}

// Definitions

export interface InterfaceHead extends BlockLine {
  kind: 'interfaceHead';
  abstract: boolean;
}

export interface ModuleProcedures extends Ast.Marker {
  kind: 'moduleProcedures';
  names: Ast.Name[];
}

export interface TypeHead extends BlockLine {
  kind: 'typeHead';
  parts?: Pick<Ast.TypeDefinition, 'name' | 'access' | 'extends' | 'abstract' | 'bind'>;
}

export interface Sequence extends Ast.Marker {
  kind: 'sequence';
}

export interface Bindings extends Ast.Marker {
  kind: 'bindings';
  bindings: Ast.Binding[];
}

export interface EnumHead extends BlockLine {
  kind: 'enumHead';
}

export interface Enumerators extends Ast.Marker {
  kind: 'enumerators';
  enumerators: Ast.EnumDefinition['enumerators'];
}

export interface StructureHead extends BlockLine {
  kind: 'structureHead';
  type?: Ast.Name;
  /** Those that it is the type of, in the structure around it. */
  fields: Ast.Entity[];
}

export interface Overlay extends Ast.Marker {
  kind: 'overlay';
  word: 'UNION' | 'MAP' | 'ENDUNION' | 'ENDMAP';
}

export interface EndDefinition extends BlockLine {
  kind: 'endDefinition';
  block: 'INTERFACE' | 'TYPE' | 'ENUM' | 'STRUCTURE';
}

export type DefinitionHead = InterfaceHead | TypeHead | EnumHead | StructureHead;

/** What may stand only inside a definition. */
export type DefinitionPart = ModuleProcedures | Sequence | Bindings | Enumerators | Overlay;

// Blocks

export interface IfThen extends BlockLine {
  kind: 'ifThen';
  condition?: Ast.Expression;
}

export interface Else extends BlockLine {
  kind: 'else';
  condition?: Ast.Expression;
}

export interface DoHead extends BlockLine {
  kind: 'doHead';
  terminal?: Ast.Label;
  control: Ast.DoControl;
}

export interface SelectHead extends BlockLine {
  kind: 'selectHead';
  selector?: Ast.Expression;
}

export interface Case extends BlockLine {
  kind: 'case';
  values?: Ast.CaseBlock['values'];
}

export interface SelectTypeHead extends BlockLine {
  kind: 'selectTypeHead';
  association?: Pick<Ast.SelectType, 'name' | 'selector'>;
}

export interface TypeGuard extends BlockLine {
  kind: 'typeGuard';
  type?: Ast.TypeSpec;
}

export interface WhereHead extends BlockLine {
  kind: 'whereHead';
  mask?: Ast.Expression;
}

export interface ElseWhere extends BlockLine {
  kind: 'elseWhere';
  mask?: Ast.Expression;
}

export interface ForallHead extends BlockLine {
  kind: 'forallHead';
  header?: Ast.ConcurrentHeader;
}

export interface AssociateHead extends BlockLine {
  kind: 'associateHead';
  associations?: Ast.Associate['associations'];
}

export interface BlockHead extends BlockLine {
  kind: 'blockHead';
}

export interface EndBlock extends BlockLine {
  kind: 'endBlock';
  block: 'IF' | 'DO' | 'SELECT' | 'WHERE' | 'FORALL' | 'ASSOCIATE' | 'BLOCK';
}

/** What follows the name of a directive. */
export interface DirectiveParts {
  clauses: Ast.Clause[];
  /** That of a critical section. */
  name?: Ast.Name;
  items?: Ast.OmpListItem[];
  /** All of a directive that has a form of its own. */
  declaration?: Ast.DeclareReduction | Ast.DeclareVariant;
}

export interface OmpHead extends BlockLine, DirectiveParts {
  kind: 'ompHead';
  /** One of the CONSTRUCTS. */
  construct: string;
}

export interface OmpEnd extends BlockLine, DirectiveParts {
  kind: 'ompEnd';
  /** One of the CONSTRUCTS. */
  construct: string;
}

export interface OmpSection extends BlockLine {
  kind: 'ompSection';
}

/** A faulty line that may have been meant to open or close a block. */
export interface Unknown extends Ast.Marker {
  kind: 'unknown';
}

export type Opener =
  | (IfThen | DoHead | SelectHead | SelectTypeHead)
  | (WhereHead | ForallHead | AssociateHead | BlockHead)
  | OmpHead;

export type Divider = Else | Case | TypeGuard | ElseWhere | OmpSection;

export type SimpleStatement =
  Ast.Declaration | Ast.Action | Ast.LogicalIf | Ast.OmpStandAlone | Ast.Invalid;

export type BodyLine = SimpleStatement | Opener | Divider | EndBlock | OmpEnd | Unknown;

export type Line =
  | (Header | Contains | End)
  | (DefinitionHead | DefinitionPart | EndDefinition)
  | (BodyLine | Several);
