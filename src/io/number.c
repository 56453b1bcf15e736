#include "io/number.h"
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 400, MAX_EXPONENT = 99999 };

/* So many digits fit 64 bits, and powers of ten up to this one are exact as doubles. */
enum { WHOLE_DIGITS = 19, EXACT_POWER = 22 };

#define UNICODE_MINUS "\xE2\x88\x92"

/* These four take what they find off the front of `word`. */
static bool take(trv_span *word, const char *prefix)
{
    const bool found = trv_span_starts(*word, prefix);
    if (found)
        *word = trv_span_after(*word, strlen(prefix));
    return found;
}

static inline bool take_either(trv_span *word, char one, char other)
{
    const bool found = word->length > 0 && (word->start[0] == one || word->start[0] == other);
    *word = trv_span_after(*word, found);
    return found;
}

static inline int take_sign(trv_span *word)
{
    if (word->length > 0 && word->start[0] == UNICODE_MINUS[0])
        return take(word, UNICODE_MINUS) ? -1 : 1;
    const int sign = word->length > 0 && word->start[0] == '-' ? -1 : 1;
    take_either(word, '-', '+');
    return sign;
}

static inline trv_span take_digits(trv_span *word)
{
    trv_span digits = {word->start, 0};
    while (digits.length < word->length && word->start[digits.length] >= '0' &&
           word->start[digits.length] <= '9')
        digits.length++;
    *word = trv_span_after(*word, digits.length);
    return digits;
}

/* As C, and Microsoft's C of various ages, print them. */
static bool parse_non_finite(trv_span word, double *value)
{
    static const char *const infinities[] = {"inf", "infinity", "1.#INF", NULL};
    static const char *const nans[] = {"nan", "nan(ind)", "1.#QNAN", "1.#IND", NULL};
    *value = trv_span_find(word, infinities) >= 0 ? INFINITY : NAN;
    return isinf(*value) || trv_span_find(word, nans) >= 0;
}

static bool parse_exponent(trv_span word, int *exponent)
{
    *exponent = 0;
    if (!take_either(&word, 'e', 'E'))
        return word.length == 0;
    const int sign = take_sign(&word);
    const trv_span digits = take_digits(&word);
    for (size_t i = 0; i < digits.length && *exponent < MAX_EXPONENT; i++)
        *exponent = *exponent * 10 + (digits.start[i] - '0');
    *exponent *= sign;
    return digits.length > 0 && word.length == 0;
}

static uint64_t with_digits(uint64_t number, trv_span digits)
{
    for (size_t i = 0; i < digits.length; i++)
        number = 10 * number + (uint64_t)(digits.start[i] - '0');
    return number;
}

/* One operation on exact operands rounds as strtod() does, in a fraction of its time. False if the
 * number cannot be had that way. */
static bool scale_exactly(uint64_t digits, int exponent, double *value)
{
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (abs(exponent) > EXACT_POWER)
        return false;
    const double power = powers[abs(exponent)];
    if (FLT_EVAL_METHOD == 0 && digits <= (uint64_t)1 << DBL_MANT_DIG) {
        *value = exponent < 0 ? (double)digits / power : (double)digits * power;
        return true;
    }
#if LDBL_MANT_DIG == 64 || LDBL_MANT_DIG == 113
    /* Rounding twice can only go wrong from halfway between two doubles. */
    const long double wide =
        exponent < 0 ? (long double)digits / power : (long double)digits * power;
    *value = (double)wide;
    const long double mirrored = wide + (wide - *value);
    return mirrored == *value || mirrored != (double)mirrored;
#else
    return false;
#endif
}

/* Only the decimal mark of strtod() follows the locale, so it is given 1.25 as 125e-2. */
static bool parse_finite(trv_span word, double *value)
{
    const trv_span whole = take_digits(&word);
    const bool has_mark = take_either(&word, '.', ',');
    const trv_span fraction = has_mark ? take_digits(&word) : (trv_span){word.start, 0};
    const size_t digits = whole.length + fraction.length;
    int exponent;
    if (digits == 0 || digits > MAX_DIGITS || !parse_exponent(word, &exponent))
        return false;
    exponent -= (int)fraction.length;
    if (digits <= WHOLE_DIGITS &&
        scale_exactly(with_digits(with_digits(0, whole), fraction), exponent, value))
        return true;
    char plain[MAX_DIGITS + 16];
    memcpy(plain, whole.start, whole.length);
    memcpy(plain + whole.length, fraction.start, fraction.length);
    snprintf(plain + digits, sizeof plain - digits, "e%d", exponent);
    *value = strtod(plain, NULL);
    return true;
}

bool trv_parse_number(trv_span word, double *value)
{
    const int sign = take_sign(&word);
    if (!parse_finite(word, value) && !parse_non_finite(word, value))
        return false;
    if (!isnan(*value))
        *value *= sign;
    return true;
}

/* True of 1,234 but not of 0,234 or 1,23 or 1234,567. */
static bool may_be_thousands(trv_span word)
{
    take_sign(&word);
    const trv_span whole = take_digits(&word);
    return whole.length >= 1 && whole.length <= 3 && whole.start[0] != '0' && take(&word, ",") &&
           take_digits(&word).length == 3 && word.length == 0;
}

static bool note_mark(trv_sighting *first, char mark, size_t line, trv_span word)
{
    const bool found = memchr(word.start, mark, word.length) != NULL;
    if (found && first->line == 0)
        *first = (trv_sighting){line, word};
    return found;
}

trv_status trv_text_number(const trv_text *text, trv_marks *marks, const char *what, trv_span word,
                           double *value)
{
    if (!trv_parse_number(word, value))
        return TRV_BAD_LINE(text, "%s is %s, expected a number", what, trv_span_quote(word).text);
    if (marks->point.line == 0 && isfinite(*value))
        note_mark(&marks->point, '.', text->line, word);
    if (note_mark(&marks->comma, ',', text->line, word) && !may_be_thousands(word))
        marks->comma_is_decimal = true;
    return TRV_OK;
}

trv_status trv_text_count(const trv_text *text, const char *what, trv_span word, size_t *count)
{
    double value;
    if (!trv_parse_number(word, &value) || !(value >= 0) || value != floor(value) ||
        may_be_thousands(word))
        return TRV_BAD_LINE(text, "%s is %s, expected a whole number%s", what,
                            trv_span_quote(word).text, word.length ? "" : trv_text_cut_hint(text));
    if (value > UINT32_MAX)
        return TRV_BAD_LINE(text, "%s is %s, which is too many", what, trv_span_quote(word).text);
    *count = (size_t)value;
    return TRV_OK;
}

trv_status trv_marks_check(const trv_marks *marks, const trv_text *text)
{
    if (marks->comma.line == 0 || (marks->comma_is_decimal && marks->point.line == 0))
        return TRV_OK;
    const trv_quote comma = trv_span_quote(marks->comma.word);
    if (marks->point.line > 0)
        trv_text_complain(text, marks->comma.line,
                          "%s has a comma, but %s on line %zu has a point; use one decimal mark "
                          "and no thousands separator",
                          comma.text, trv_span_quote(marks->point.word).text, marks->point.line);
    else
        trv_text_complain(text, marks->comma.line,
                          "the comma in %s may mark decimals or thousands; use a decimal point "
                          "and no thousands separator",
                          comma.text);
    return TRV_ERR_FORMAT;
}

/* The locale's mark may be several bytes. Readers of YAML 1.1 need a point even in 1e-05. */
static trv_spelling with_point(trv_span printed)
{
    trv_span rest = printed;
    take_sign(&rest);
    take_digits(&rest);
    const int whole = (int)(printed.length - rest.length);
    const char *tail = rest.start + strcspn(rest.start, "0123456789e");
    trv_spelling spelling;
    snprintf(spelling.text, sizeof spelling.text, "%.*s.%s%s", whole, printed.start,
             tail == rest.start ? "0" : "", tail);
    return spelling;
}

trv_spelling trv_spell_number(double value)
{
    char printed[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(printed, sizeof printed, "%.*g", digits, value);
        if (strtod(printed, NULL) == value)
            break;
    }
    return with_point((trv_span){printed, strlen(printed)});
}
