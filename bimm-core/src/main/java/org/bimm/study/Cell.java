package org.bimm.study;

import org.bimm.simulate.Scenario;

/**
 * One scenario at one rate of switching.
 *
 * @param scenario the scenario
 * @param pi2 the rate
 */
public record Cell(Scenario scenario, double pi2) {}
