package org.bimm.io.internal.evidence;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a header says that its column holds. Case, punctuation and a unit in brackets make no difference. */
public final class Headers {
    /** The commonest headers, which tell a workbook's sheet of data from its others. */
    public static final List<String> USUAL = List.of(
            "time",
            "months",
            "x",
            "y",
            "survival",
            "surv",
            "at_risk",
            "nrisk",
            "n.risk",
            "t.risk",
            "trisk",
            "event",
            "status");

    private static final Set<String> TIME =
            set("time times t tk trisk x day days week weeks month months year years futime survtime ostime eventtime");
    private static final Set<String> SURVIVAL = set(
            "survival surv sur s sk st y prob probability proportion percent km estimate os pfs incidence cuminc cif survprob");
    private static final Set<String> AT_RISK = set("risk nrisk atrisk natrisk nar n no number numbers patients");
    private static final Set<String> EVENT = set("event events status death deaths died dead");
    private static final Set<String> OTHER =
            set("lower upper lcl ucl ci conf se std err error hat diff interval id index censor censored cens cnsr");
    private static final Set<String> FILLER = set("at of in the overall cumulative");

    private static final String ARM = "arm|treat|treated|treatment|trt|trtmt|rx|tx|regimen|therapy|drug|intervention";
    private static final String GROUP = "group|grp|strata|stratum|cohort|curve|dataset|series";
    private static final String PREFIX = "(study|trial|rand|randomi[sz]ed|act|actual|planned|assigned)?";
    private static final String SUFFIX = "s?(arm|group|grp)?(id|ind|cd|code|label|name|num|no|ipd|\\d*[pa]?n?)";
    private static final Pattern ARM_NAME = Pattern.compile(PREFIX + "(" + ARM + ")" + SUFFIX);
    private static final Pattern GROUP_NAME = Pattern.compile(PREFIX + "(" + GROUP + ")" + SUFFIX);

    private static final Pattern BRACKETS = Pattern.compile("[(\\[][^)\\]]*+[)\\]]");
    private static final Pattern WORD_BREAK =
            Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)");

    /** What a column can hold. */
    public enum Kind {
        TIME,
        SURVIVAL,
        AT_RISK,
        EVENT,
        /** The treatment that a row belongs to. */
        ARM,
        /** A group that may be a treatment. */
        GROUP,
        /** Something known that is not used, such as a confidence limit. */
        OTHER,
        /** Anything else, such as the name of an arm. */
        UNKNOWN
    }

    private Headers() {}

    /** Returns what a header stands for. */
    public static Kind kind(String header) {
        List<String> words = words(header);
        String joined = String.join("", words);
        if (ARM_NAME.matcher(joined).matches()) {
            return Kind.ARM;
        }
        if (GROUP_NAME.matcher(joined).matches()) {
            return Kind.GROUP;
        }
        if (any(words, TIME)) {
            return Kind.TIME;
        }
        // "Low dose" is an arm, "surv.low" is a confidence limit.
        if (any(words, OTHER) || (any(words, SURVIVAL) && any(words, Set.of("low", "high")))) {
            return Kind.OTHER;
        }
        if (any(words, SURVIVAL)) {
            return Kind.SURVIVAL;
        }
        if (any(words, EVENT)) {
            return Kind.EVENT;
        }
        // "No. at risk" is a count, "No treatment" is an arm.
        boolean count = words.stream().anyMatch(word -> word.endsWith("risk"))
                || (!words.isEmpty()
                        && AT_RISK.contains(words.get(0))
                        && !words.get(0).equals("no"));
        return count ? Kind.AT_RISK : Kind.UNKNOWN;
    }

    /** Returns what is left of a header without the words for its kind: {@code placebo} of {@code nrisk.placebo}. */
    static String label(String header) {
        if (!Set.of(Kind.TIME, Kind.SURVIVAL, Kind.AT_RISK).contains(kind(header))) {
            return header;
        }
        return words(header).stream()
                .filter(word -> Stream.of(TIME, SURVIVAL, AT_RISK, FILLER).noneMatch(known -> known.contains(word)))
                .collect(Collectors.joining(" "));
    }

    /** Returns a label as it is compared. R's survfit writes a stratum as {@code arm=Placebo}. */
    static String key(String label) {
        String plain = BRACKETS.matcher(label).replaceAll("");
        return String.join("", words(plain.substring(plain.indexOf('=') + 1)));
    }

    private static List<String> words(String header) {
        return WORD_BREAK
                .splitAsStream(BRACKETS.matcher(header).replaceAll(" "))
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }

    private static boolean any(List<String> words, Set<String> known) {
        return words.stream().anyMatch(known::contains);
    }

    private static Set<String> set(String words) {
        return Set.of(words.split(" ", -1));
    }
}
