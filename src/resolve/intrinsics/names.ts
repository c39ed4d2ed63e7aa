/** The other names of the generic functions, and the names of the procedures that ompf lacks. */

import { COMPLEX, DOUBLE, DOUBLE_COMPLEX, INTEGER, REAL, type Type } from '../../typed/types.js';
import { OMP_LACKING } from './omp-lib.js';

export interface Specific {
  generic: string;
  argument: Type;
  /** Present where the generic function would yield another type. */
  result?: Type;
}

function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** Each word is `SPECIFIC=GENERIC`, or a generic name to which `prefix` is added. */
function family(
  argument: Type,
  prefix: string,
  names: string,
  result?: Type,
): [string, Specific][] {
  return words(names).map((word) => {
    const [name, generic] = word.includes('=') ? word.split('=') : [prefix + word, word];
    return [name, { generic, argument, result }];
  });
}

export const SPECIFICS = new Map<string, Specific>([
  ...family(INTEGER, 'I', 'ABS SIGN DIM MAX0=MAX MIN0=MIN FLOAT=REAL'),
  ...family(INTEGER, '', 'AMAX0=MAX AMIN0=MIN', REAL),
  ...family(REAL, 'A', 'LOG LOG10 MOD AMAX1=MAX AMIN1=MIN IFIX=INT ALGAMA=LOG_GAMMA'),
  ...family(REAL, '', 'MAX1=MAX MIN1=MIN', INTEGER),
  ...family(
    DOUBLE,
    'D',
    `ABS SIGN DIM MOD SQRT EXP LOG LOG10 SIN COS TAN ASIN ACOS ATAN ATAN2 SINH COSH TANH ASINH ACOSH
     ATANH BESJ0 BESJ1 BESY0 BESY1 ERF ERFC GAMMA COTAN COTAND SIND COSD TAND ASIND ACOSD ATAND ATAN2D DLGAMA=LOG_GAMMA DMAX1=MAX
     DMIN1=MIN DINT=AINT DNINT=ANINT IDNINT=NINT IDINT=INT SNGL=REAL`,
  ),
  ...family(COMPLEX, 'C', 'ABS SQRT EXP LOG SIN COS'),
  ...family(DOUBLE_COMPLEX, 'CD', 'ABS SQRT EXP LOG SIN COS DCONJG=CONJG DIMAG=AIMAG DREAL=REAL'),
  ...family(DOUBLE_COMPLEX, 'Z', 'ABS SQRT EXP LOG SIN COS'),
]);

/** DEC's names for the kinds of INTEGER. `?` stands for I, J or K. */
const DEC_SYNONYMS = words(`
  ?IABS=ABS ?ISIGN=SIGN ?IDIM=DIM ?MOD=MOD ?MAX0=MAX ?MIN0=MIN ?IAND=IAND ?IOR=IOR ?IEOR=IEOR ?NOT=NOT
  ?ISHFT=ISHFT ?ISHFTC=ISHFTC ?IBITS=IBITS ?IBSET=IBSET ?IBCLR=IBCLR B?TEST=BTEST FLOAT?=REAL DFLOT?=DBLE
`)
  .flatMap((word) => [...'IJK'].map((kind) => word.replace('?', kind)))
  .concat(words('IINT=INT2 IIFIX=INT2 JINT=INT JIFIX=INT JIDINT=INT JNINT=NINT JIDNNT=NINT'));

export const SYNONYMS = new Map(
  words(`
    ${DEC_SYNONYMS.join(' ')}
    DFLOAT=DBLE IMAG=AIMAG IMAGPART=AIMAG REALPART=REAL LGAMMA=LOG_GAMMA SHORT=INT2 LONG=INT
    IEEE_IS_NAN=ISNAN IEEE_SELECTED_REAL_KIND=SELECTED_REAL_KIND
    %LOC=LOC C_SIZEOF=SIZEOF ACHAR=CHAR IACHAR=ICHAR LNBLNK=LEN_TRIM LSHIFT=SHIFTL RSHIFT=SHIFTA RAN=RAND
    COMMAND_ARGUMENT_COUNT=IARGC BESSEL_J0=BESJ0 BESSEL_J1=BESJ1 BESSEL_JN=BESJN DBESJN=BESJN
    BESSEL_Y0=BESY0 BESSEL_Y1=BESY1 BESSEL_YN=BESYN DBESYN=BESYN
  `).map((word) => word.split('=') as [string, string]),
);

/** The intrinsic functions of Fortran 77. */
export const STANDARD_NAMES = new Set(
  words(`
    INT IFIX IDINT REAL FLOAT SNGL DBLE CMPLX ICHAR CHAR AINT DINT ANINT DNINT NINT IDNINT ABS IABS
    DABS CABS MOD AMOD DMOD SIGN ISIGN DSIGN DIM IDIM DDIM DPROD MAX MAX0 AMAX1 DMAX1 AMAX0 MAX1 MIN
    MIN0 AMIN1 DMIN1 AMIN0 MIN1 LEN INDEX AIMAG CONJG SQRT DSQRT CSQRT EXP DEXP CEXP LOG ALOG DLOG
    CLOG LOG10 ALOG10 DLOG10 SIN DSIN CSIN COS DCOS CCOS TAN DTAN ASIN DASIN ACOS DACOS ATAN DATAN
    ATAN2 DATAN2 SINH DSINH COSH DCOSH TANH DTANH LGE LGT LLE LLT
  `),
);

/** An old program may well have its own SUM or RANK, and means that one even without EXTERNAL. */
export const YIELDING_NAMES = new Set(
  words(`
    ALL ANY COUNT SUM PRODUCT MAXVAL MINVAL MAXLOC MINLOC FINDLOC DOT_PRODUCT MATMUL TRANSPOSE RESHAPE
    SHAPE SPREAD PACK UNPACK CSHIFT EOSHIFT NORM2 IALL IANY IPARITY PARITY RANK NULL PRESENT ALLOCATED
    ASSOCIATED SYSTEM DSHIFTL DSHIFTR MASKL MASKR BGE BGT BLE BLT FGET FGETC FPUT FPUTC FSEEK FTELL
    MALLOC FREE ${DEC_SYNONYMS.map((word) => word.split('=')[0]).join(' ')}
  `),
);

/** The types of the arguments when a generic name is passed as an argument, if not REAL. */
export const PASSED_ARGUMENT_TYPES: Record<string, Type | undefined> = {
  MOD: INTEGER,
  AIMAG: COMPLEX,
  CONJG: COMPLEX,
};

type Lacking = [names: string, describe: (name: string) => string, help?: string];

const LACKING: Lacking[] = [
  [
    `ALARM CHDIR CHMOD FNUM FSTAT GERROR GETGID GETUID IERRNO ISATTY
     KILL LINK LSTAT PERROR RENAME SIGNAL STAT SYMLNK TTYNAM UMASK BACKTRACE`,
    (name) => `the intrinsic procedure ${name}`,
  ],
  [
    `THIS_IMAGE NUM_IMAGES IMAGE_INDEX LCOBOUND UCOBOUND CO_SUM CO_MIN CO_MAX CO_REDUCE CO_BROADCAST
     ATOMIC_DEFINE ATOMIC_REF`,
    (name) => `the coarray procedure ${name}`,
  ],
  ...Object.entries(OMP_LACKING).map(([what, names]): Lacking => [
    names,
    (name) => `${what} (${name})`,
  ]),
];

export const UNSUPPORTED_NAMES = new Map(
  LACKING.flatMap(([names, describe, help]) =>
    words(names).map((name) => [name, { what: describe(name), help }] as const),
  ),
);
