#include "base/text/decimal.h"

#include <math.h>
#include <string.h>

const double decimal_exact_power[DECIMAL_EXACT_POWERS] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

enum {
    LOWEST_POWER = -88
};

/* The leading 64 bits, rounded down, of each power of ten from LOWEST_POWER up. */
static const uint64_t LEADING_BITS[] = {
    0xCBB41EF979346BCA, 0xFEA126B7D78186BC, 0x9F24B832E6B0F436, 0xC6EDE63FA05D3143,
    0xF8A95FCF88747D94, 0x9B69DBE1B548CE7C, 0xC24452DA229B021B, 0xF2D56790AB41C2A2,
    0x97C560BA6B0919A5, 0xBDB6B8E905CB600F, 0xED246723473E3813, 0x9436C0760C86E30B,
    0xB94470938FA89BCE, 0xE7958CB87392C2C2, 0x90BD77F3483BB9B9, 0xB4ECD5F01A4AA828,
    0xE2280B6C20DD5232, 0x8D590723948A535F, 0xB0AF48EC79ACE837, 0xDCDB1B2798182244,
    0x8A08F0F8BF0F156B, 0xAC8B2D36EED2DAC5, 0xD7ADF884AA879177, 0x86CCBB52EA94BAEA,
    0xA87FEA27A539E9A5, 0xD29FE4B18E88640E, 0x83A3EEEEF9153E89, 0xA48CEAAAB75A8E2B,
    0xCDB02555653131B6, 0x808E17555F3EBF11, 0xA0B19D2AB70E6ED6, 0xC8DE047564D20A8B,
    0xFB158592BE068D2E, 0x9CED737BB6C4183D, 0xC428D05AA4751E4C, 0xF53304714D9265DF,
    0x993FE2C6D07B7FAB, 0xBF8FDB78849A5F96, 0xEF73D256A5C0F77C, 0x95A8637627989AAD,
    0xBB127C53B17EC159, 0xE9D71B689DDE71AF, 0x9226712162AB070D, 0xB6B00D69BB55C8D1,
    0xE45C10C42A2B3B05, 0x8EB98A7A9A5B04E3, 0xB267ED1940F1C61C, 0xDF01E85F912E37A3,
    0x8B61313BBABCE2C6, 0xAE397D8AA96C1B77, 0xD9C7DCED53C72255, 0x881CEA14545C7575,
    0xAA242499697392D2, 0xD4AD2DBFC3D07787, 0x84EC3C97DA624AB4, 0xA6274BBDD0FADD61,
    0xCFB11EAD453994BA, 0x81CEB32C4B43FCF4, 0xA2425FF75E14FC31, 0xCAD2F7F5359A3B3E,
    0xFD87B5F28300CA0D, 0x9E74D1B791E07E48, 0xC612062576589DDA, 0xF79687AED3EEC551,
    0x9ABE14CD44753B52, 0xC16D9A0095928A27, 0xF1C90080BAF72CB1, 0x971DA05074DA7BEE,
    0xBCE5086492111AEA, 0xEC1E4A7DB69561A5, 0x9392EE8E921D5D07, 0xB877AA3236A4B449,
    0xE69594BEC44DE15B, 0x901D7CF73AB0ACD9, 0xB424DC35095CD80F, 0xE12E13424BB40E13,
    0x8CBCCC096F5088CB, 0xAFEBFF0BCB24AAFE, 0xDBE6FECEBDEDD5BE, 0x89705F4136B4A597,
    0xABCC77118461CEFC, 0xD6BF94D5E57A42BC, 0x8637BD05AF6C69B5, 0xA7C5AC471B478423,
    0xD1B71758E219652B, 0x83126E978D4FDF3B, 0xA3D70A3D70A3D70A, 0xCCCCCCCCCCCCCCCC,
    0x8000000000000000, 0xA000000000000000, 0xC800000000000000, 0xFA00000000000000,
    0x9C40000000000000, 0xC350000000000000, 0xF424000000000000, 0x9896800000000000,
    0xBEBC200000000000, 0xEE6B280000000000, 0x9502F90000000000, 0xBA43B74000000000,
    0xE8D4A51000000000, 0x9184E72A00000000, 0xB5E620F480000000, 0xE35FA931A0000000,
    0x8E1BC9BF04000000, 0xB1A2BC2EC5000000, 0xDE0B6B3A76400000, 0x8AC7230489E80000,
    0xAD78EBC5AC620000, 0xD8D726B7177A8000, 0x878678326EAC9000, 0xA968163F0A57B400};

static uint64_t high_product(uint64_t first, uint64_t second)
{
#ifdef __SIZEOF_INT128__
    return (uint64_t)(((__uint128_t)first * second) >> 64);
#else
    const uint64_t low = UINT32_MAX;
    const uint64_t cross =
        (first >> 32) * (second & low) + (((first & low) * (second & low)) >> 32);
    const uint64_t other = (first & low) * (second >> 32) + (cross & low);
    return (first >> 32) * (second >> 32) + (cross >> 32) + (other >> 32);
#endif
}

/* Lemire, "Number parsing at a gigabyte per second", 2021, with the first product only. The true
 * product lies less than two units above the one computed, which settles all but near ties. */
static bool round_product(uint64_t digits, int exponent, double *value)
{
    const int zeros = __builtin_clzll(digits);
    const uint64_t product = high_product(digits << zeros, LEADING_BITS[exponent - LOWEST_POWER]);
    const int spare = 10 + (int)(product >> 63); /* bits below the 53 that are kept */
    const uint64_t half = UINT64_C(1) << (spare - 1);
    const uint64_t rest = product & (2 * half - 1);
    if (rest == half || rest == half - 1) {
        return false;
    }
    /* 217706 / 2^16 is log2(10); the offset keeps the shifted number positive. */
    const int binary = ((217706 * exponent + (1024 << 16)) >> 16) - 1024;
    /* The leading bit adds one to the exponent field, and so does a carry out of rounding. */
    const uint64_t bits =
        ((uint64_t)(binary + spare - zeros + 1075) << 52) + (product >> spare) + (rest > half);
    memcpy(value, &bits, sizeof *value);
    return true;
}

bool decimal_to_double(uint64_t digits, int exponent, double *value)
{
    if (digits == 0) {
        *value = 0;
        return true;
    }
    /* Clinger, "How to read floating point numbers accurately", 1990: both operands are exact, so
     * the one rounding is the right one. */
    if (digits <= DECIMAL_EXACT_INTEGER && exponent > -DECIMAL_EXACT_POWERS &&
        exponent < DECIMAL_EXACT_POWERS) {
        *value = exponent < 0 ? (double)digits / decimal_exact_power[-exponent]
                              : (double)digits * decimal_exact_power[exponent];
        return true;
    }
    return exponent >= LOWEST_POWER && exponent < LOWEST_POWER + (int)COUNT_OF(LEADING_BITS) &&
           round_product(digits, exponent, value);
}

static long double scaled(long double value, int power)
{
    const int most = DECIMAL_EXACT_POWERS - 1;
    for (; power > most; power -= most) {
        value *= decimal_exact_power[most];
    }
    for (; power < -most; power += most) {
        value /= decimal_exact_power[most];
    }
    return power < 0 ? value / decimal_exact_power[-power] : value * decimal_exact_power[power];
}

decimal decimal_from_double(double size, int count)
{
    const uint64_t too_large = (uint64_t)decimal_exact_power[count];
    /* The binary exponent gives the decimal one, or one less. */
    decimal rounded = {.exponent = (int)floor(ilogb(size) * (M_LN2 / M_LN10)) - count};
    do {
        rounded.exponent++;
        rounded.digits = (uint64_t)llrintl(scaled(size, -rounded.exponent));
    } while (rounded.digits >= too_large);
    return rounded;
}
