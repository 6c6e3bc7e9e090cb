/* The weights of the terms in terms.c. `make weights` fits them, and rewrites this file. */
static const double term_weights[] = {
    1.011,  /* gap */
    2.232,  /* late gap */
    1.452,  /* size */
    -0.179, /* spread */
    1.885,  /* explained */
    0.710,  /* last */
    -2.044, /* left */
    -2.663, /* large left */
    -5.674, /* few markers */
    0.786,  /* marker size */
};
