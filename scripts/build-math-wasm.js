// Translates the math kernels to WebAssembly, operation for operation, so that both give the same
// bits. src/runtime/math/kernels/machine.ts describes the subset; all else is refused at its line.
// Calls are inlined, since V8 does not do that for WebAssembly, except those of exported kernels.

import ts from 'typescript';
import { declareLocals, encodeModule } from '../src/wasm/binary/sections.js';
import { Writer } from '../src/wasm/binary/writer.js';
import { Code, LOADS, OPCODES, TYPES as TYPE } from '../src/wasm/ir/opcodes.js';

// Code is nested arrays of bytes.
const written = (writer) => [...writer.finish()];
const unsigned = (n) => written(new Writer().unsigned(n));
const i32Const = (n) => written(new Writer().byte(Code.i32Const).signed(n));
const i64Const = (n) => written(new Writer().byte(Code.i64Const).signed(n));
const f64Const = (x) => written(new Writer().byte(Code.f64Const).real('f64', x));
const op = (...names) => names.map((name) => OPCODES[name]);

/** By TypeScript's operator: the instruction for each type, and the operation on constants. */
const BINARY = {
  '+': { i32: 'add', f64: 'add', fold: (a, b) => a + b },
  '-': { i32: 'sub', f64: 'sub', fold: (a, b) => a - b },
  '*': { i32: 'mul', f64: 'mul', fold: (a, b) => a * b },
  '/': { f64: 'div', fold: (a, b) => a / b },
  '**': { fold: (a, b) => a ** b },
  '&': { i32: 'and' },
  '<<': { i32: 'shl' },
  '>>': { i32: 'shr_s' },
  '===': { i32: 'eq', f64: 'eq', compares: true },
  '!==': { i32: 'ne', f64: 'ne', compares: true },
  '<': { i32: 'lt_s', f64: 'lt', compares: true },
  '>': { i32: 'gt_s', f64: 'gt', compares: true },
  '<=': { i32: 'le_s', f64: 'le', compares: true },
  '>=': { i32: 'ge_s', f64: 'ge', compares: true },
};

const TYPES = { number: 'f64', Int: 'i32', boolean: 'i32' };
const BUILT_IN_CONSTANTS = { Infinity, NaN };
const DOUBLE_ALIGNMENT = 3;

/** The primitives that are fixed instructions after their arguments: [parameters, result, code]. */
const PRIMITIVES = {
  abs: [['f64'], 'f64', op('f64.abs')],
  fround: [['f64'], 'f64', op('f32.demote', 'f64.promote')],
  sqrt: [['f64'], 'f64', op('f64.sqrt')],
  trunc: [['f64'], 'f64', op('f64.trunc')],
  copySign: [['f64', 'f64'], 'f64', op('f64.copysign')],
  lowWord: [['f64'], 'i32', op('i64.reinterpret', 'i32.wrap')],
  highWord: [['f64'], 'i32', [op('i64.reinterpret'), i64Const(32), op('i64.shr_u', 'i32.wrap')]],
  powerOfTwo: [
    ['i32'],
    'f64',
    [i32Const(1023), op('i32.add', 'i64.extend_u'), i64Const(52), op('i64.shl', 'f64.reinterpret')],
  ],
};

function refuse(node, reason = 'this is outside the subset of the math kernels') {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  throw new Error(`${file.fileName}:${line + 1}: ${reason}: ${node.getText()}`);
}

// A value is { constant }, which takes the type that its use needs, or { type, code }.
const isConstant = (value) => 'constant' in value;
const fitsInt = (value) =>
  isConstant(value) ? Object.is(value.constant, value.constant | 0) : value.type === 'i32';

function convert(value, type, node) {
  if (type === 'i32' && !fitsInt(value)) refuse(node, 'an Int is needed');
  if (isConstant(value)) return (type === 'i32' ? i32Const : f64Const)(value.constant);
  return value.type === type ? value.code : [value.code, op('f64.convert_i32')];
}

const typeOf = (annotation) => TYPES[annotation.getText()] ?? refuse(annotation);
const isConst = (declaration) => (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
const get = ({ index }) => [Code.localGet, unsigned(index)];
const set = ({ index }) => [Code.localSet, unsigned(index)];

/** Translates one exported kernel, with all that it inlines. */
class Translator {
  locals = [];
  /** The locals that stand for `tail` and for top-level variables. */
  registers = new Map();
  scope = new Map();
  /** The innermost inlined call: its result type, and how many blocks deep in it the code is. */
  frame = undefined;

  constructor(declarations, exported) {
    this.declarations = declarations;
    this.exported = exported;
  }

  kernel(name) {
    const declaration = this.declarations.get(name);
    const parameters = declaration.parameters.map(() => this.newLocal('f64'));
    const { code } = this.body(declaration, parameters);
    return {
      name,
      type: { parameters: parameters.map(({ type }) => type), results: ['f64'] },
      code: declareLocals(this.locals.slice(parameters.length)).bytes(
        [code, Code.end].flat(Infinity),
      ),
      hints: [],
    };
  }

  newLocal(type) {
    return { type, index: this.locals.push(type) - 1 };
  }

  register(name, type) {
    if (!this.registers.has(name)) this.registers.set(name, this.newLocal(type));
    return this.registers.get(name);
  }

  within(scope, frame, translate) {
    const outer = { scope: this.scope, frame: this.frame };
    Object.assign(this, { scope, frame });
    const result = translate();
    Object.assign(this, outer);
    return result;
  }

  body(declaration, locals) {
    const type = typeOf(declaration.type);
    const scope = new Map(declaration.parameters.map(({ name }, i) => [name.text, locals[i]]));
    const code = this.within(scope, { type, depth: 0 }, () => this.statement(declaration.body));
    return { type, code: [Code.block, TYPE[type], code, Code.unreachable, Code.end] };
  }

  nested(node, blocks) {
    const frame = { ...this.frame, depth: this.frame.depth + blocks };
    return this.within(new Map(this.scope), frame, () => this.statement(node));
  }

  statement(node) {
    switch (node.kind) {
      case ts.SyntaxKind.Block:
        return node.statements.map((statement) => this.statement(statement));
      case ts.SyntaxKind.VariableStatement:
        return node.declarationList.declarations.map((variable) => this.declare(variable));
      case ts.SyntaxKind.ExpressionStatement:
        return this.assignment(node.expression);
      case ts.SyntaxKind.ReturnStatement:
        return [this.typed(node.expression, this.frame.type), Code.br, unsigned(this.frame.depth)];
      case ts.SyntaxKind.IfStatement:
        return [
          [this.typed(node.expression, 'i32'), Code.if, Code.empty],
          this.nested(node.thenStatement, 1),
          node.elseStatement ? [Code.else, this.nested(node.elseStatement, 1)] : [],
          Code.end,
        ];
      case ts.SyntaxKind.WhileStatement:
        return [
          [Code.loop, Code.empty, this.typed(node.expression, 'i32'), Code.if, Code.empty],
          this.nested(node.statement, 2),
          [Code.br, 1, Code.end, Code.end],
        ];
      default:
        return refuse(node);
    }
  }

  declare(node) {
    const value = this.expression(node.initializer);
    const local = this.newLocal(node.type ? typeOf(node.type) : (value.type ?? 'f64'));
    this.scope.set(node.name.text, local);
    return [convert(value, local.type, node), set(local)];
  }

  assignment(node) {
    const [, operator] = /^([-+*]?)=$/.exec(node.operatorToken?.getText()) ?? refuse(node);
    const local = this.variable(node.left) ?? refuse(node);
    const value = operator ? this.arithmetic(operator, node) : this.expression(node.right);
    return [convert(value, local.type, node), set(local)];
  }

  variable({ text }) {
    if (this.scope.has(text)) return this.scope.get(text);
    const declaration = this.declarations.get(text);
    if (!declaration || isConst(declaration)) return undefined;
    return this.register(text, typeOf(declaration.type));
  }

  constant(name, node) {
    if (name in BUILT_IN_CONSTANTS) return BUILT_IN_CONSTANTS[name];
    const { initializer } = this.declarations.get(name) ?? refuse(node, 'unknown name');
    const value = this.within(new Map(), undefined, () => this.expression(initializer));
    return isConstant(value) ? value.constant : refuse(initializer, 'a constant is needed');
  }

  typed(node, type) {
    return convert(this.expression(node), type, node);
  }

  expression(node) {
    switch (node.kind) {
      case ts.SyntaxKind.NumericLiteral:
        return { constant: Number(node.text) };
      case ts.SyntaxKind.ParenthesizedExpression:
        return this.expression(node.expression);
      case ts.SyntaxKind.Identifier: {
        const local = this.variable(node);
        if (local) return { type: local.type, code: get(local) };
        return { constant: this.constant(node.text, node) };
      }
      case ts.SyntaxKind.PrefixUnaryExpression:
        return this.unary(node);
      case ts.SyntaxKind.BinaryExpression:
        return this.binary(node);
      case ts.SyntaxKind.ConditionalExpression:
        return this.choice(
          node.condition,
          ...[node.whenTrue, node.whenFalse].map(this.expression, this),
        );
      case ts.SyntaxKind.CallExpression:
        return this.call(node);
      default:
        return refuse(node);
    }
  }

  unary(node) {
    if (node.operator === ts.SyntaxKind.ExclamationToken) {
      return { type: 'i32', code: [this.typed(node.operand, 'i32'), op('i32.eqz')] };
    }
    if (node.operator !== ts.SyntaxKind.MinusToken) refuse(node);
    const value = this.expression(node.operand);
    if (isConstant(value)) return { constant: -value.constant };
    const { type, code } = value;
    return {
      type,
      code: type === 'f64' ? [code, op('f64.neg')] : [i32Const(0), code, op('i32.sub')],
    };
  }

  binary(node) {
    const operator = node.operatorToken.getText();
    if (operator === '&&')
      return this.choice(node.left, this.expression(node.right), { constant: 0 });
    if (operator === '||')
      return this.choice(node.left, { constant: 1 }, this.expression(node.right));
    return this.arithmetic(operator, node);
  }

  arithmetic(operator, node) {
    const forms = BINARY[operator] ?? refuse(node);
    const operands = [this.expression(node.left), this.expression(node.right)];
    if (forms.fold && operands.every(isConstant)) {
      return { constant: forms.fold(operands[0].constant, operands[1].constant) };
    }
    const type = forms.i32 && operands.every(fitsInt) ? 'i32' : 'f64';
    const instruction = op(`${type}.${forms[type] ?? refuse(node)}`);
    const code = [operands.map((value) => convert(value, type, node)), instruction];
    return { type: forms.compares ? 'i32' : type, code };
  }

  choice(condition, ...values) {
    const type = values.every(fitsInt) ? 'i32' : 'f64';
    const [yes, no] = values.map((value) => convert(value, type, condition));
    const test = this.typed(condition, 'i32');
    return { type, code: [test, Code.if, TYPE[type], yes, Code.else, no, Code.end] };
  }

  call(node) {
    const name = node.expression.getText();
    const args = (types) => types.map((type, i) => this.typed(node.arguments[i], type));
    if (Object.hasOwn(PRIMITIVES, name)) {
      const [parameters, type, code] = PRIMITIVES[name];
      return { type, code: [args(parameters), code] };
    }
    if (name === 'tail') return { type: 'f64', code: get(this.register('tail', 'f64')) };
    if (name === 'wide') {
      return { type: 'f64', code: [args(['f64', 'f64']), set(this.register('tail', 'f64'))] };
    }
    if (name === 'tableValue') {
      const column = this.expression(node.arguments[1]).constant ?? refuse(node);
      const offset = unsigned(this.constant('MATH_TABLES_START', node) + 8 * column);
      const address = [args(['i32']), i32Const(3), op('i32.shl')];
      return { type: 'f64', code: [address, LOADS.f64, DOUBLE_ALIGNMENT, offset] };
    }
    const callee = this.declarations.get(name) ?? refuse(node, 'unknown function');
    const types = callee.parameters.map(({ type }) => typeOf(type));
    if (this.exported.includes(name)) {
      return { type: 'f64', code: [args(types), Code.call, unsigned(this.exported.indexOf(name))] };
    }
    const locals = types.map((type) => this.newLocal(type));
    const passing = args(types).map((code, i) => [code, set(locals[i])]);
    const { type, code } = this.body(callee, locals);
    return { type, code: [passing, code] };
  }
}

/** `sources` maps file names to their text. The kernels are what `export { } from` lists name. */
export function translateKernels(sources) {
  const declarations = new Map();
  const exported = [];
  const record = (node) => {
    if (!ts.isIdentifier(node.name)) return;
    if (declarations.has(node.name.text)) refuse(node.name, 'this name is already in use');
    declarations.set(node.name.text, node);
  };
  for (const [path, text] of sources) {
    for (const node of ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true).statements) {
      if (ts.isFunctionDeclaration(node)) record(node);
      if (ts.isVariableStatement(node)) node.declarationList.declarations.forEach(record);
      if (ts.isExportDeclaration(node)) {
        exported.push(...node.exportClause.elements.map(({ name }) => name.text));
      }
    }
  }
  return encodeModule({
    imports: [{ module: 'env', name: 'memory', kind: 'memory' }],
    functions: exported.map((name) => new Translator(declarations, exported).kernel(name)),
  });
}
