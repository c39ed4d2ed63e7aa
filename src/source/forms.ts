/** What the name of a file says about its text. */

export type SourceForm = 'fixed' | 'free';

export const SOURCE_SUFFIX = /\.(?:f|for|f77|ftn|fpp|f90|f95|f03|f08|f18)$/i;
const FREE_FORM_SUFFIX = /\.f(?:90|95|03|08|18)$/i;

const PREPROCESSED_SUFFIX = /\.(?:F|F90|F95|F03|F08|F18|fpp|FPP)$/;

const OTHER_LANGUAGES: [RegExp, string][] = [
  [/\.c$/i, 'C source'],
  [/\.(?:cc|cpp|cxx|c\+\+)$/i, 'C++ source'],
  [/\.(?:cu|cuf)$/i, 'CUDA source'],
  [/\.(?:o|obj|a|so|lib|dll|mod)$/i, 'compiled code'],
];

export function formOf(file: string, { form }: { form?: SourceForm }): SourceForm {
  return form ?? (FREE_FORM_SUFFIX.test(file) ? 'free' : 'fixed');
}

export function isForPreprocessor(file: string): boolean {
  return PREPROCESSED_SUFFIX.test(file);
}

/** The parser knows these, so that no file need be found. */
export function isBuiltInHeader(name: string): boolean {
  return /^omp_lib(?:_kinds)?\.h$/i.test(name);
}

/** The file that an INCLUDE or #include line names. It looks at one line, which is enough for a search. */
export function nameIncludedBy(line: string): string | undefined {
  return /^(?:[c*!]\$|#)?[ \t]*include[ \t]*(['"])(.+?)\1/i.exec(line)?.[2].trim();
}

/** What a file holds, if its suffix says that it is no Fortran. */
export function otherLanguage(file: string): string | undefined {
  return OTHER_LANGUAGES.find(([suffix]) => suffix.test(file))?.[1];
}
