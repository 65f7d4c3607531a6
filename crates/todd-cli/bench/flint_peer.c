/* The FLINT side of the benchmark.
 *
 *   flint_peer sum < pairs     s(p,q) for each line "p q"
 *   flint_peer part N P Q      the coefficients of the Todd part of even degree N, by falling power of x
 *
 * The python-flint wheel ships the library without headers, so the few types and functions are declared here.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef long fmpz;
typedef struct { fmpz num, den; } fmpq;
typedef struct { fmpz *coeffs; long alloc, length; fmpz den; } poly;

int fmpz_set_str(fmpz *, const char *, int);
void fmpz_set(fmpz *, const fmpz *), fmpz_fac_ui(fmpz *, unsigned long);
void fmpz_fdiv_qr(fmpz *, fmpz *, const fmpz *, const fmpz *);
char *fmpq_get_str(char *, int, const fmpq *);
void flint_free(void *);
void fmpq_dedekind_sum(fmpq *, const fmpz *, const fmpz *), bernoulli_fmpq_ui(fmpq *, unsigned long);
void fmpq_mul(fmpq *, const fmpq *, const fmpq *), fmpq_div_fmpz(fmpq *, const fmpq *, const fmpz *);
void fmpq_poly_init(poly *), fmpq_poly_zero(poly *), fmpq_poly_set(poly *, const poly *);
void fmpq_poly_set_si(poly *, long), fmpq_poly_set_coeff_fmpz(poly *, long, const fmpz *);
void fmpq_poly_get_coeff_fmpq(fmpq *, const poly *, long);
void fmpq_poly_add(poly *, const poly *, const poly *), fmpq_poly_sub(poly *, const poly *, const poly *);
void fmpq_poly_mul(poly *, const poly *, const poly *), fmpq_poly_div(poly *, const poly *, const poly *);
void fmpq_poly_pow(poly *, const poly *, unsigned long), fmpq_poly_shift_left(poly *, const poly *, long);
void fmpq_poly_scalar_mul_fmpq(poly *, const poly *, const fmpq *);
void fmpq_poly_scalar_mul_fmpz(poly *, const poly *, const fmpz *);

static void print(const fmpq *value) {
    char *text = fmpq_get_str(NULL, 10, value);
    puts(text);
    flint_free(text);
}

/* Words skip GMP's parser, as a careful user of FLINT would have them do. */
static void parse(fmpz *n, const char *text, size_t length) {
    if (length <= 18) {
        fmpz small = strtol(text, NULL, 10);
        fmpz_set(n, &small);
    } else {
        fmpz_set_str(n, text, 10);
    }
}

static int sums(void) {
    fmpz p = 0, q = 0;
    fmpq s = {0, 1};
    char *line = NULL;
    size_t room = 0;
    for (ssize_t length; (length = getline(&line, &room, stdin)) > 0;) {
        char *space = strchr(line, ' ');
        *space = line[length - 1] = 0;
        parse(&p, line, space - line);
        parse(&q, space + 1, line + length - space - 2);
        fmpq_dedekind_sum(&s, &p, &q);
        print(&s);
    }
    return 0;
}

/* The cocycle at y = 1, cone by cone. The poles of neighbouring cones are joined into one exact division. */
static int part(long n, const char *p_text, const char *q_text) {
    fmpq *td = calloc(n + 1, sizeof *td), c = {0, 1};
    fmpz q = 0, r = 0, next_r = 0, a = 0, rest = 0, one = 1;
    for (long m = 0; m <= n; m++) {
        td[m].den = 1;
        bernoulli_fmpq_ui(td + m, m);
        fmpz_fac_ui(&a, m);
        fmpq_div_fmpz(td + m, td + m, &a);
    }
    td[1].num = 1;
    fmpz_set_str(&q, q_text, 10);
    fmpz_set_str(&next_r, p_text, 10);
    fmpz_set(&r, &q);

    poly form, next, before_top, top, next_top, power, term, scaled, sum, ends;
    poly *all[] = {&form, &next, &before_top, &top, &next_top, &power, &term, &scaled, &sum, &ends};
    for (size_t k = 0; k < sizeof all / sizeof *all; k++) fmpq_poly_init(all[k]);
    fmpq_poly_set_coeff_fmpz(&form, 0, &q);
    fmpq_poly_set_coeff_fmpz(&next, 0, &next_r);
    fmpq_poly_set_coeff_fmpz(&next, 1, &one);
    fmpq_poly_pow(&top, &form, n - 1);

    for (long cone = 0;; cone++) {
        fmpq_poly_zero(&term);
        fmpq_poly_set_si(&power, 1);
        for (long m = n - 1; m >= 1; m--) {
            fmpq_mul(&c, td + m, td + n - m);
            fmpq_poly_mul(&term, &term, &form);
            fmpq_poly_scalar_mul_fmpq(&scaled, &power, &c);
            fmpq_poly_add(&term, &term, &scaled);
            fmpq_poly_mul(&power, &power, &next);
        }
        fmpq_poly_set(&next_top, &power);
        if (cone == 0) {
            fmpq_poly_shift_left(&ends, &next_top, 1);
        } else {
            fmpq_poly_sub(&scaled, &next_top, &before_top);
            fmpq_poly_div(&scaled, &scaled, &form);
            fmpq_poly_scalar_mul_fmpq(&scaled, &scaled, td + n);
            fmpq_poly_add(&term, &term, &scaled);
        }
        (cone % 2 ? fmpq_poly_sub : fmpq_poly_add)(&sum, &sum, &term);
        if (next_r == 0) break;

        fmpz_fdiv_qr(&a, &rest, &r, &next_r);
        fmpz_set(&r, &next_r);
        fmpz_set(&next_r, &rest);
        fmpq_poly_scalar_mul_fmpz(&scaled, &next, &a);
        fmpq_poly_sub(&scaled, &form, &scaled);
        fmpq_poly_set(&form, &next);
        fmpq_poly_set(&next, &scaled);
        fmpq_poly_set(&before_top, &top);
        fmpq_poly_set(&top, &next_top);
    }
    fmpq_poly_add(&ends, &ends, &top);
    fmpq_poly_scalar_mul_fmpq(&ends, &ends, td + n);
    fmpq_poly_scalar_mul_fmpz(&sum, &sum, &q);
    fmpq_poly_shift_left(&sum, &sum, 1);
    fmpq_poly_add(&sum, &sum, &ends);
    for (long i = n; i >= 0; i--) {
        fmpq_poly_get_coeff_fmpq(&c, &sum, i);
        print(&c);
    }
    return 0;
}

int main(int count, char **arguments) {
    if (count == 2 && !strcmp(arguments[1], "sum")) return sums();
    if (count == 5 && !strcmp(arguments[1], "part")) return part(atol(arguments[2]), arguments[3], arguments[4]);
    fputs("usage: flint_peer sum | flint_peer part N P Q\n", stderr);
    return 2;
}
