/* The weights of the terms in terms.c. `make weights` fits them, and rewrites this file. */
static const double term_weights[] = {
    0.913,  /* gap */
    2.049,  /* late gap */
    1.420,  /* size */
    -0.153, /* spread */
    1.939,  /* explained */
    0.742,  /* last */
    -1.920, /* left */
    -2.287, /* large left */
    -5.373, /* few markers */
    0.677,  /* marker size */
};
