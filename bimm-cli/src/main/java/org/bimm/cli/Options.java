package org.bimm.cli;

import java.util.ArrayList;
import java.util.List;

/**
 * A group of flags, each declared as a field. They are not picocli's annotations, since reading those by reflection takes
 * longer than the analysis of a small trial.
 */
abstract class Options {
    final List<Flag<?>> flags = new ArrayList<>();

    final <T> Flag<T> option(int order, String name, String label, Class<T> type, String description) {
        Flag<T> flag = new Flag<>(order, name, label, type, description);
        flags.add(flag);
        return flag;
    }

    final <E extends Enum<E>> Flag<E> choice(int order, String name, Class<E> type, String description) {
        return option(order, name, String.join("|", Values.words(type.getEnumConstants())), type, description);
    }

    final Flag<Boolean> toggle(int order, String name, String description) {
        return option(order, name, "", Boolean.class, description);
    }

    /** Declares the positional parameter. A command has at most one, which may be repeatable. */
    final Flag<String> parameter(String label, String description) {
        return option(0, label, label, String.class, description);
    }

    final <G extends Options> G include(G group) {
        flags.addAll(group.flags);
        return group;
    }
}
