/** The kernels by their `MathFunction` names. The WebAssembly module exports exactly these. */

export { fmod, hypot, round } from './algebraic.js';
export { erf, erfc } from './error-function.js';
export { exp, log, log10, pow } from './exponential.js';
export { gamma, logGamma } from './gamma.js';
export { cosh, sinh, tanh } from './hyperbolic.js';
export { acos, asin, atan, atan2 } from './inverse-trigonometric.js';
export { cos, sin, tan } from './trigonometric.js';
