package org.bimm.draws;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/** Draws of named variables from chains of equal length. Immutable. */
public final class Draws {
    private final Map<String, double[]> columns;
    private final int chains;
    private final int iterations;

    private Draws(Map<String, double[]> columns, int chains, int iterations) {
        this.columns = columns;
        this.chains = chains;
        this.iterations = iterations;
    }

    /**
     * Returns these variables, in the map's order. Each array holds the first chain, then the second, and so on.
     *
     * @throws InvalidInputException if there is nothing, or the arrays are not all of one length that the chains divide
     */
    public static Draws of(int chains, Map<String, double[]> variables) {
        int total = variables.isEmpty() ? 0 : variables.values().iterator().next().length;
        if (chains < 1 || total == 0) {
            throw new InvalidInputException("There are no draws: give at least one chain, one variable and one draw.");
        }
        Map<String, double[]> copy = new LinkedHashMap<>();
        variables.forEach((name, values) -> {
            if (values.length != total || total % chains != 0) {
                throw new InvalidInputException("Variable " + Text.quote(name) + " has " + values.length
                        + " draws: give every variable equally many, a multiple of the " + chains + " chains.");
            }
            copy.put(name, values.clone());
        });
        return new Draws(copy, chains, total / chains);
    }

    /** Returns the variables' names. */
    public List<String> names() {
        return List.copyOf(columns.keySet());
    }

    /** Returns the number of chains. */
    public int chains() {
        return chains;
    }

    /** Returns the number of draws in each chain. */
    public int iterations() {
        return iterations;
    }

    /** Returns the number of draws in all. */
    public int size() {
        return chains * iterations;
    }

    /** Returns a variable's draws, chain after chain. */
    public double[] values(String name) {
        return column(name).clone();
    }

    /** Returns one draw of a variable, counting from 0 through chain after chain. */
    public double value(String name, int draw) {
        return column(name)[draw];
    }

    /** Returns a variable's draws, with one array per chain. */
    public double[][] byChain(String name) {
        double[] column = column(name);
        double[][] split = new double[chains][];
        Arrays.setAll(split, chain -> Arrays.copyOfRange(column, chain * iterations, (chain + 1) * iterations));
        return split;
    }

    /** Returns these variables alone. */
    public Draws select(List<String> names) {
        Map<String, double[]> chosen = new LinkedHashMap<>();
        for (String name : names) {
            chosen.put(name, column(name));
        }
        return new Draws(chosen, chains, iterations);
    }

    /**
     * Returns these draws with one more variable, or with new values for one.
     *
     * @throws InvalidInputException if it has not as many draws as the others
     */
    public Draws with(String name, double[] values) {
        if (values.length != size()) {
            throw new InvalidInputException("Variable " + Text.quote(name) + " has " + values.length
                    + " draws: give it " + size() + ", like the others.");
        }
        Map<String, double[]> more = new LinkedHashMap<>(columns);
        more.put(name, values.clone());
        return new Draws(more, chains, iterations);
    }

    private double[] column(String name) {
        double[] column = columns.get(name);
        if (column == null) {
            throw new InvalidInputException("The draws have no variable " + Text.quote(name) + ". They have: "
                    + Text.list(names()) + "." + Text.suggestion(name, names()));
        }
        return column;
    }

    @Override
    public String toString() {
        return Text.count(chains, "chain") + " of " + Text.count(iterations, "draw") + " of " + Text.list(names());
    }
}
