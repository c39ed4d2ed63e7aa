/** Finds an intrinsic or library procedure by name, and lowers a reference to it. */

import type * as ast from '../../syntax/ast.js';
import type { Context } from '../core/context.js';
import { CHARACTER, REAL, typeName, type Type } from '../core/types.js';
import { convertNumber, convertValue, type Scalar, type Value } from '../core/values.js';
import { BIT_FUNCTIONS, BIT_SUBROUTINES } from './bits.js';
import { CHARACTER_FUNCTIONS } from './character.js';
import { INQUIRY_FUNCTIONS } from './inquiry.js';
import { Invocation, type Intrinsic } from './invocation.js';
import { LIBRARY_FUNCTIONS, LIBRARY_SUBROUTINES } from './library.js';
import { MODEL_FUNCTIONS } from './model.js';
import { PASSED_ARGUMENT_TYPES, SPECIFICS, STANDARD_NAMES, SYNONYMS } from './names.js';
import { NUMERIC_FUNCTIONS } from './numeric.js';
import { OMP_FUNCTIONS, OMP_SUBROUTINES } from './omp-lib.js';
import { UNIX_FUNCTIONS, UNIX_SUBROUTINES } from './unix.js';

function functionTables() {
  return [
    NUMERIC_FUNCTIONS,
    CHARACTER_FUNCTIONS,
    BIT_FUNCTIONS,
    INQUIRY_FUNCTIONS,
    MODEL_FUNCTIONS,
    LIBRARY_FUNCTIONS,
    UNIX_FUNCTIONS,
    OMP_FUNCTIONS,
  ];
}

function subroutineTables() {
  return [BIT_SUBROUTINES, LIBRARY_SUBROUTINES, UNIX_SUBROUTINES, OMP_SUBROUTINES];
}

export function findFunction(name: string): Intrinsic<Value> | undefined {
  const generic = SPECIFICS.get(name)?.generic ?? SYNONYMS.get(name) ?? name;
  return functionTables().find((table) => generic in table)?.[generic];
}

export function findSubroutine(name: string): Intrinsic<void> | undefined {
  return subroutineTables().find((table) => name in table)?.[name];
}

export function intrinsicNames(): string[] {
  return [...functionTables(), ...subroutineTables()]
    .flatMap(Object.keys)
    .concat([...SPECIFICS.keys()]);
}

export function lowerIntrinsicFunction(
  cx: Context,
  [keywords, lower]: Intrinsic<Value>,
  node: ast.Application,
): Value {
  const { name } = node.name;
  const call = new Invocation(cx, name, node.at, keywords, node.arguments);
  const specific = SPECIFICS.get(name);
  if (specific) {
    const { argument } = specific;
    for (let i = 0; i < call.count; i++) {
      const given = call.scalar(i, [argument.base], argument);
      // gfortran lets a wider argument keep its precision, as in AMAX1 of two doubles.
      call.replace(i, given.type.kind < argument.kind ? convertNumber(given, argument) : given);
    }
  }
  const value = lower(call);
  if (value.kind !== 'scalar') return value;
  if (name in OMP_FUNCTIONS) return asDeclared(cx, node.name, value);
  return specific?.result ? convertNumber(value, specific.result) : value;
}

export function lowerIntrinsicSubroutine(
  cx: Context,
  [keywords, lower]: Intrinsic<void>,
  node: ast.Call,
): void {
  lower(new Invocation(cx, node.name.name, node.at, keywords, node.arguments));
}

/** The types of the arguments with which a function is called when it is itself an argument. */
export function passedArgumentTypes(name: string): Type[] | undefined {
  const intrinsic = findFunction(name);
  if (!intrinsic || intrinsic[0].endsWith('...')) return undefined;
  const required = intrinsic[0].split(' ').filter((word) => word !== '' && !word.endsWith('?'));
  const isMathematical = name in NUMERIC_FUNCTIONS || STANDARD_NAMES.has(name);
  const generic =
    name === 'LEN' || name === 'INDEX'
      ? CHARACTER
      : (PASSED_ARGUMENT_TYPES[name] ?? (isMathematical ? REAL : undefined));
  const type = SPECIFICS.get(name)?.argument ?? generic;
  return type ? required.map(() => type) : required.length === 0 ? [] : undefined;
}

/** An OMP_ function has its true type, whatever the unit says; if that differs, the user is told. */
function asDeclared(cx: Context, name: ast.Name, value: Scalar): Scalar {
  const entity = cx.unit.entity(name);
  const assumed = cx.unit.knownType(entity)?.type;
  if (assumed === value.type || (cx.unit.usesOmpLib && !entity.declared)) return value;
  const isWhole = ({ base }: Type) => base === 'integer' || base === 'logical';
  if (assumed && entity.declared && isWhole(assumed) && isWhole(value.type))
    return convertValue(value, assumed, name.at);
  const how = entity.declared ? 'it is declared' : 'implicit typing would make it';
  const problem = assumed ? `${how} ${typeName(assumed)}` : 'it is not declared';
  cx.compilation.reporter.report(
    'undeclared-omp-function',
    name.at,
    `${name.name} is ${typeName(value.type)}, but ${problem}`,
    {
      label: `taken as ${typeName(value.type)}; a compiler would not`,
      help: entity.declared
        ? `declare it ${typeName(value.type)}`
        : `add INCLUDE 'omp_lib.h' to ${cx.unit.name}`,
    },
  );
  entity.declared = { type: value.type };
  return value;
}
