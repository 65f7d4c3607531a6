\\ The PARI/GP side of the benchmark.

\\ The classical sum of each line "p q" of a file.
sums(path) = foreach(readstr(path), line, my(v = apply(eval, strsplit(line, " "))); print(sumdedekind(v[1], v[2])));

\\ s_ij(p,q) from its definition, for i, j >= 2.
defining_sum(i, j, p, q) = my(a = bernpol(i), b = bernpol(j)); print(sum(k = 0, q - 1, subst(a, 'x, k/q) * subst(b, 'x, p*k%q/q)));

\\ The real parts of E(m, X) for index 1,1 and m = (0,1), (1,-1), (1,0), (1,1), with a table of roots for each q.
weyl(X) =
{
  my(total = vector(4), pairs = 0);
  for (q = 2, X,
    my(z = rootsof1(q));
    for (p = 1, q - 1,
      if (gcd(p, q) == 1,
        my(r = 12 * q * sumdedekind(p, q));
        total += [z[r%q + 1], z[(p - r)%q + 1], z[p + 1], z[(p + r)%q + 1]];
        pairs++)));
  foreach (total, t, printf("%.15f\n", real(t) / pairs));
}

\\ The value at s of the zeta function of the field of discriminant D.
zeta_total(D, s) = print(lfun(D, s) * bernfrac(1 - s) / (s - 1));

\\ The L-values at -1 of all narrow ray class characters modulo f. It prints the mean square of their sizes.
\\ Only characters that are even at both real places have a value other than 0. Those of one conductor share one call,
\\ which overlooks a pole, so the trivial character is taken apart.
ray_values(D, f) =
{
  my(K = bnfinit(quadpoly(D, 'y), 1), B = bnrinit(K, f), primes = idealfactor(K, f)[, 1], by_conductor = Map());
  my(total = (lfun(D, -1) / 12 * vecprod([1 - idealnorm(K, P) | P <- primes]))^2);
  forvec (chi = [[0, n - 1] | n <- B.cyc],
    if (!chi, next);
    my(conductor = bnrconductor(B, chi), others = []);
    mapisdefined(by_conductor, conductor, &others);
    mapput(by_conductor, conductor, concat(others, [chi])));
  foreach (Vec(by_conductor), conductor,
    my(C = bnrinit(K, conductor), down = bnrmap(B, C), psi = [bnrmap(down, chi) | chi <- mapget(by_conductor, conductor)]);
    my(values = concat([], lfun([C, psi], -1)), missing = [P | P <- primes, !idealval(K, conductor[1], P)]);
    for (k = 1, #psi,
      total += norm(values[k] * vecprod([1 - exp(2*I*Pi * chareval(C, psi[k], P)) * idealnorm(K, P) | P <- missing]))));
  printf("%.6f\n", total / bnrclassno(K, [f, [1, 1]]));
}
