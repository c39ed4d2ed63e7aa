/**
 * Copies of real and complex values. Old programs keep integers and text in REAL variables, and
 * some of those look like signalling NaNs, whose bits a JavaScript number need not keep. So a value
 * that is only moved is handled by the address of its bits, and never becomes a number.
 */

import type { Expression } from '../program/expressions.js';
import { SIZE_OF, type StoredType } from '../program/program.js';
import type { Memory } from '../runtime/memory.js';
import { loadAddress, storeTo, type Store } from './access.js';
import { invocation } from './calls.js';
import type { Code } from './code.js';
import { expression, numeric } from './expressions.js';
import { block } from './statements.js';
import type { Walker } from './walker.js';

/** Whether the value may be one that was in memory, or a part or a pair of such. */
export function isCopy(node: Expression): boolean {
  if (node.type === 'i32' || node.type === 'i64') return false;
  switch (node.op) {
    case 'load':
    case 'call':
      return true;
    case 'select':
      return isCopy(node.then) || isCopy(node.else);
    case 'sequence':
      return isCopy(node.value);
    case 'convert':
      return node.operand.type === node.type && isCopy(node.operand);
    case 'unary':
      return (node.operator === 'real' || node.operator === 'imaginary') && isCopy(node.operand);
    case 'binary':
      return node.operator === 'complex' && (isCopy(node.left) || isCopy(node.right));
    case 'constant':
    case 'math':
    case 'service':
      return false;
  }
}

/**
 * A Store that is given the address of a value. It reads the bits before it evaluates `at`, which
 * may change them. Eight bytes move at once, so that no other thread sees half of a value.
 */
export function copyTo(memory: Memory, type: StoredType, at: Code<number>): Store {
  const size = SIZE_OF[type];
  if (size === 4) {
    return (fp, from) => {
      const bits = memory.viewAt(from as number).getInt32(from as number, true);
      const to = at(fp);
      memory.viewAt(to).setInt32(to, bits, true);
    };
  }
  if (size === 8) {
    return (fp, from) => {
      const view = memory.viewAt(from as number);
      const value = view.getFloat64(from as number, true);
      // A bigint is slow, and any number but a NaN keeps its bits.
      const bits = value === value ? undefined : view.getBigInt64(from as number, true);
      const to = at(fp);
      if (bits === undefined) memory.viewAt(to).setFloat64(to, value, true);
      else memory.viewAt(to).setBigInt64(to, bits, true);
    };
  }
  return (fp, from) => {
    const source = memory.viewAt(from as number);
    const re = source.getFloat64(from as number, true);
    const im = source.getFloat64((from as number) + 8, true);
    const bytes =
      re === re && im === im
        ? undefined
        : memory.bytes.slice(from as number, (from as number) + 16);
    const to = at(fp);
    if (bytes !== undefined) return memory.bytes.set(bytes, to);
    const target = memory.viewAt(to);
    target.setFloat64(to, re, true);
    target.setFloat64(to + 8, im, true);
  };
}

/** Evaluates a node of any type into the place of a function's result. */
export function intoResult(walker: Walker, node: Expression): Code<number> {
  const { memory, resultAddress } = walker;
  const copies = isCopy(node);
  const value = copies ? addressOfBits(walker, node) : expression(walker, node);
  const put = (copies ? copyTo : storeTo)(memory, node.type, () => resultAddress);
  return (fp) => {
    put(fp, value(fp));
    return resultAddress;
  };
}

/** Evaluates a node, and yields where its bits are until something else is evaluated. */
export function addressOfBits(walker: Walker, node: Expression): Code<number> {
  if (!isCopy(node)) return intoResult(walker, node);
  const locate = () => locateCopy(walker, node);
  return walker.fuser?.node(`bits of ${node.op}`, locate) ?? locate();
}

function locateCopy(walker: Walker, node: Expression): Code<number> {
  switch (node.op) {
    case 'load':
      return loadAddress(walker, node.from);
    case 'call':
      return invocation(walker, node);
    case 'select': {
      const condition = numeric(walker, node.condition);
      const [then, otherwise] = [node.then, node.else].map((arm) => addressOfBits(walker, arm));
      return (fp) => (condition(fp) !== 0 ? then(fp) : otherwise(fp));
    }
    case 'sequence': {
      const [first, value] = [block(walker, node.first), addressOfBits(walker, node.value)];
      return (fp) => {
        first(fp);
        return value(fp);
      };
    }
    case 'convert':
      return addressOfBits(walker, node.operand);
    case 'unary': {
      const whole = addressOfBits(walker, node.operand);
      const offset = node.operator === 'imaginary' ? SIZE_OF[node.type] : 0;
      return (fp) => whole(fp) + offset;
    }
    case 'binary':
      return pair(walker, node.left, node.right);
    case 'constant':
    case 'address':
    case 'compare':
    case 'math':
    case 'allocate':
    case 'service':
      return intoResult(walker, node);
  }
}

/** The bits of the real part are held while the imaginary part is evaluated and put in its place. */
function pair(walker: Walker, left: Expression, right: Expression): Code<number> {
  const { memory, resultAddress } = walker;
  const [real, imaginary] = [addressOfBits(walker, left), addressOfBits(walker, right)];
  const second = resultAddress + SIZE_OF[right.type];
  const putImaginary = copyTo(memory, right.type, () => second);
  const putBoth = copyTo(memory, left.type, (fp) => {
    putImaginary(fp, imaginary(fp));
    return resultAddress;
  });
  return (fp) => {
    putBoth(fp, real(fp));
    return resultAddress;
  };
}
