package org.bimm.io.internal.field;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.Tables;
import org.jspecify.annotations.Nullable;

/** What the user has said about a trial's files. */
public final class ReadOptions {
    public final Map<Field, String> columns = new EnumMap<>(Field.class);

    public final Map<String, String> where = new LinkedHashMap<>();

    /** The columns that hold categories whatever they look like, each with its reference category or nothing. */
    public final Map<String, String> categorical = new LinkedHashMap<>();

    public List<String> complete = List.of();

    @Nullable
    public Set<String> missing;

    @Nullable
    public String progressionEndpoint;

    @Nullable
    public String control;

    @Nullable
    public String experimental;

    @Nullable
    public String origin;

    @Nullable
    public String endpoint;

    @Nullable
    public String sheet;

    @Nullable
    public Path subjects;

    @Nullable
    public Path visits;

    @Nullable
    public Decimals decimals;

    @Nullable
    public Boolean dayFirst;

    /** Returns the column that the user has named for a field. */
    public Optional<Column> mapped(Field field, Table table) {
        String name = columns.get(field);
        return name == null
                ? Optional.empty()
                : Optional.of(table.require(name, "for `column " + field.header() + "`"));
    }

    /** Returns what to look for in the trial's own file, or in one that goes with it. */
    public Tables.Request request(Collection<String> headers, boolean isTrial) {
        List<String> expected = new ArrayList<>(headers);
        expected.addAll(columns.values());
        return new Tables.Request(expected, Optional.ofNullable(isTrial ? sheet : null), Optional.ofNullable(decimals));
    }
}
