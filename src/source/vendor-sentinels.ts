/** How the directives from before OpenMP are told from comments. */

/** `compaq` is the C$PAR set. `sgi` has only C$ for a sentinel. */
export type Vendor = 'compaq' | 'sgi';

const COMPAQ = /^[c*!]\$par(?=[^a-z]|$)/i;
const SGI = /^[c*!]\$(?=doacross|(?:chunk|mp_schedtype)[ \t]*=|copyin\b|&)/i;

/** `text` starts where a sentinel would. */
export function vendorOf(text: string): Vendor | undefined {
  return COMPAQ.test(text) ? 'compaq' : SGI.test(text) ? 'sgi' : undefined;
}
