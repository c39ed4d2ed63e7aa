/** The hyperbolic and inverse functions of a complex number. They work in double precision. */

import {
  add,
  binary,
  compare,
  complex,
  constant,
  convert,
  math,
  multiply,
  select,
  subtract,
  unary,
} from '../build/build.js';
import type { Expression } from '../../program/expressions.js';
import type { MathFunction } from '../../program/math.js';
import type { Invocation } from './invocation.js';

type Parts = [re: Expression, im: Expression];
type Formula = (call: Invocation, z: Parts) => Parts;

const f64 = (value: number) => constant('f64', value);
const negate = (x: Expression) => unary('negate', x);
const divide = (a: Expression, b: Expression) => binary('divide', a, b);
const real = (name: MathFunction, ...args: Expression[]) => math(name, 'f64', ...args);

/** Beyond this, the hyperbolic tangent is 1 to the last digit. */
const SATURATED = 22;

function partsOf(call: Invocation, code: Expression): Parts {
  const z = call.once(code);
  return [unary('real', z), unary('imaginary', z)];
}

function root(call: Invocation, re: Expression, im: Expression): Parts {
  return partsOf(call, math('complexSqrt', 'c64', complex(re, im)));
}

/** -i f(i z), which makes a circular function of an odd hyperbolic one, and the other way round. */
function rotated(formula: Formula): Formula {
  return (call, [x, y]) => {
    const [re, im] = formula(call, [negate(y), x]);
    return [im, negate(re)];
  };
}

const tanh: Formula = (call, [x, y]) => {
  const [sinh, cos] = [real('sinh', x), real('cos', y)].map((part) => call.once(part));
  const divisor = call.once(add(multiply(sinh, sinh), multiply(cos, cos)));
  const re = divide(multiply(sinh, real('cosh', x)), divisor);
  return [
    select(compare('gt', unary('abs', x), f64(SATURATED)), binary('copySign', f64(1), x), re),
    divide(multiply(real('sin', y), cos), divisor),
  ];
};

// These three are Kahan's, which keep the signs of zeros on the branch cuts.
const asin: Formula = (call, [x, y]) => {
  const [[a, b], [c, d]] = [
    root(call, subtract(f64(1), x), negate(y)),
    root(call, add(f64(1), x), y),
  ];
  return [
    real('atan2', x, subtract(multiply(a, c), multiply(b, d))),
    real('asinh', subtract(multiply(a, d), multiply(b, c))),
  ];
};

const acos: Formula = (call, [x, y]) => {
  const [[a, b], [c, d]] = [
    root(call, subtract(f64(1), x), negate(y)),
    root(call, add(f64(1), x), y),
  ];
  return [
    multiply(f64(2), real('atan2', a, c)),
    real('asinh', subtract(multiply(c, b), multiply(d, a))),
  ];
};

const acosh: Formula = (call, [x, y]) => {
  const [[a, b], [c, d]] = [root(call, subtract(x, f64(1)), y), root(call, add(x, f64(1)), y)];
  return [
    real('asinh', add(multiply(a, c), multiply(b, d))),
    multiply(f64(2), real('atan2', b, c)),
  ];
};

const atanh: Formula = (_, [x, y]) => {
  const [below, above] = [subtract(f64(1), x), add(f64(1), x)];
  // This is log(|1 + z| / |1 - z|), with no cancellation near 0 or near 1.
  const moduli = multiply(real('hypot', above, y), real('hypot', below, y));
  const logarithm = real('asinh', divide(multiply(f64(2), x), moduli));
  const angle = real(
    'atan2',
    multiply(f64(2), y),
    subtract(multiply(below, above), multiply(y, y)),
  );
  return [multiply(f64(0.5), logarithm), multiply(f64(0.5), angle)];
};

const FORMULAS = {
  sinh: rotated((call, z) => partsOf(call, math('complexSin', 'c64', complex(...z)))),
  cosh: (call, [x, y]) => partsOf(call, math('complexCos', 'c64', complex(negate(y), x))),
  tanh,
  tan: rotated(tanh),
  asin,
  asinh: rotated(asin),
  acos,
  acosh,
  atanh,
  atan: rotated(atanh),
} satisfies Record<string, Formula>;

export type ComplexFormula = keyof typeof FORMULAS;

export function ofComplex(call: Invocation, name: ComplexFormula, z: Expression): Expression {
  return convert(z.type, complex(...FORMULAS[name](call, partsOf(call, convert('c64', z)))));
}
