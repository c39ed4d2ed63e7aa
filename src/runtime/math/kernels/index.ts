/**
 * The kernels by their `MathFunction` names, with `Single` added for those that single precision has
 * of its own. The WebAssembly module exports exactly these.
 */

export { fmod, hypot, round } from './algebraic.js';
export { erf, erfc } from './error-function.js';
export { exp, log, log10, pow } from './exponential.js';
export { gamma, logGamma } from './gamma.js';
export { cosh, coshSingle, sinh, sinhSingle, tanh, tanhSingle } from './hyperbolic.js';
export { acos, asin, atan, atan2 } from './inverse-trigonometric.js';
export {
  acosSingle,
  asinSingle,
  atan2Single,
  atanSingle,
  cosSingle,
  log10Single,
  sinSingle,
  tanSingle,
} from './single.js';
export { expSingle, logSingle, powSingle } from './single-exponential.js';
export { cos, sin, tan } from './trigonometric.js';
