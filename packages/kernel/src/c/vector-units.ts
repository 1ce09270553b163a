/** A processor's vector instructions, as GCC and Clang name them. */
export interface VectorUnit {
  readonly name: string;
  /** The compiler defines this macro when it may use them. */
  readonly macro: string;
  /** In one register. */
  readonly doubles: number;
  /** Blocks of paths that run side by side: it takes two registers of paths to hide an instruction's latency. */
  readonly blocks: 1 | 2;
  /**
   * Defines `mask`, and the operations for which C has no operator on vectors. x86's minimum and maximum give their
   * second operand unless the first is beyond it, hence the swap.
   */
  readonly definitions: string;
}

/** The fastest first. */
export const VECTOR_UNITS: readonly VectorUnit[] = [
  {
    name: 'AVX-512',
    macro: '__AVX512F__',
    doubles: 8,
    blocks: 2,
    definitions: `#include <immintrin.h>
typedef __mmask8 mask;
#define SPLAT(x) _mm512_set1_pd(x)
#define MIN(a, b) _mm512_min_pd(b, a)
#define MAX(a, b) _mm512_max_pd(b, a)
#define SQRT(a) _mm512_sqrt_pd(a)
#define LT(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)
#define LE(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ)
#define SELECT(m, a, b) _mm512_mask_blend_pd(m, b, a)`,
  },
  {
    name: 'AVX2',
    macro: '__AVX2__',
    doubles: 4,
    blocks: 1,
    // Built-ins, since reading immintrin.h takes about as long as compiling a fund.
    definitions: `typedef bits mask;
#define SPLAT(x) (vec){x, x, x, x}
#define MIN(a, b) __builtin_ia32_minpd256(b, a)
#define MAX(a, b) __builtin_ia32_maxpd256(b, a)
#define SQRT(a) __builtin_ia32_sqrtpd256(a)
#define LT(a, b) (mask)(a < b)
#define LE(a, b) (mask)(a <= b)
#define SELECT(m, a, b) __builtin_ia32_blendvpd256(b, a, (vec)m)`,
  },
  {
    name: 'NEON',
    macro: '__aarch64__',
    doubles: 2,
    blocks: 1,
    // NEON's own minimum and maximum treat NaN and -0 otherwise.
    definitions: `#include <arm_neon.h>
typedef uint64x2_t mask;
#define SPLAT(x) vdupq_n_f64(x)
#define MIN(a, b) SELECT(LT(b, a), b, a)
#define MAX(a, b) SELECT(LT(a, b), b, a)
#define SQRT(a) vsqrtq_f64(a)
#define LT(a, b) vcltq_f64(a, b)
#define LE(a, b) vcleq_f64(a, b)
#define SELECT(m, a, b) vbslq_f64(m, a, b)`,
  },
];
