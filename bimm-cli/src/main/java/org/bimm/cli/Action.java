package org.bimm.cli;

/** A command, once its options are filled in. */
interface Action {
    int DONE = 0;
    int FAULT = 1;
    int BAD_INPUT = 2;
    int NOT_ESTIMABLE = 3;

    /** Does the work and returns the exit code. */
    int run(Terminal terminal);
}
