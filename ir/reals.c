#include "ir/reals.h"

#include <math.h>
#include <string.h>

#ifdef __x86_64__
#include <xmmintrin.h>

/* fesetround() would set the x87 unit too, which takes longer. */
HostRounding ir_begin_truncating(void)
{
    HostRounding before = {_mm_getcsr()};
    _mm_setcsr(_MM_MASK_MASK | _MM_ROUND_TOWARD_ZERO | (before.bits & _MM_EXCEPT_MASK));
    return before;
}

void ir_end_truncating(HostRounding before)
{
    _mm_setcsr(before.bits);
}
#else
#include <fenv.h>

HostRounding ir_begin_truncating(void)
{
    HostRounding before = {(unsigned)fegetround()};
    fesetround(FE_TOWARDZERO);
    return before;
}

void ir_end_truncating(HostRounding before)
{
    fesetround((int)before.bits);
}
#endif

static double real_from(uint64_t bits)
{
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

static uint64_t bits_of(double real)
{
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

uint64_t ir_compute_real(IrOp op, uint64_t a, uint64_t b, uint64_t c)
{
    /* Being volatile, these keep the arithmetic between the two changes of rounding. */
    volatile double x = real_from(a), y = real_from(b), result;
    HostRounding before = ir_begin_truncating();
    if (op == IR_REAL_ADD)
        result = x + y;
    else if (op == IR_REAL_MUL)
        result = x * y;
    else if (op == IR_REAL_DIV)
        result = x / y;
    else
        result = sqrt(x);
    ir_end_truncating(before);
    return bits_of(result) & (op == IR_REAL_ROOT ? b : c);
}

bool ir_host_truncates(void)
{
    return ir_compute_real(IR_REAL_ADD, bits_of(1), bits_of(-0x1p-60), UINT64_MAX) < bits_of(1);
}
