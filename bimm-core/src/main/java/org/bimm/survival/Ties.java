package org.bimm.survival;

/** How a Cox fit treats events at the same time. Times within a relative 1.5e-8 are the same. */
public enum Ties {
    /** Tied events leave the risk set gradually (Efron 1977). */
    EFRON,
    /** Tied events all see the whole risk set (Breslow 1974). */
    BRESLOW
}
