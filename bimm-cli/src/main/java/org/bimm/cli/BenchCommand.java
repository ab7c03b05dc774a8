package org.bimm.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.analysis.Race;
import org.bimm.analysis.Rival;
import org.bimm.bench.StandardJob;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.Source;
import org.bimm.model.HazardModel;
import org.bimm.report.Report;
import org.bimm.report.ScalingReport;
import org.bimm.report.ThroughputReport;
import org.bimm.sampler.BimmSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bimm bench}. */
@Command(
        name = "bench",
        description = {
            "Time the hazard models on a trial: draws and effective draws per second, by threads.",
            "",
            "Every model is timed unless --model names one. With --jobs and no FILE, it times whole jobs on simulated trials of two sizes. Close other programs first.",
            ""
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  bimm bench examples/trial.csv",
            "  bimm bench examples/trial.csv --model independent --rival stan=1.8,output_1.csv,output_2.csv",
            "  bimm bench --jobs robust,rpsft --threads 1"
        })
final class BenchCommand extends Subcommand {
    private static final Set<String> JOB_FLAGS =
            Set.of("--jobs", "--patients", "--seconds", "--threads", "--format", "--out");
    private static final Pattern RIVAL = Pattern.compile(
            "(?<label>[^=]*)=\\s*(?<seconds>-?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)\\s*,(?<files>[^,]+(?:,[^,]+)*)");
    private static final int PATIENTS = 400;

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "The trial, one row per patient; - for standard input.")
    private @Nullable String file;

    @Option(
            names = "--jobs",
            paramLabel = "NAME",
            split = ",",
            description =
                    "Any of covariate, calibrated, robust, confounder, adjusted, sensitivity, report, rpsft, tsaft, ipcw, reconstruct, loo and trials; or all, which takes minutes.")
    private List<String> jobs = new ArrayList<>();

    @Option(
            names = "--patients",
            paramLabel = "N",
            description = "With --jobs, the smaller trial's size (default: 400).")
    private @Nullable Integer patients;

    @Option(
            names = "--methods",
            paramLabel = "NAME",
            description = "bimm (default), bimm-calibrated, bimm-robust or a plug-in.")
    private String name = "bimm";

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "Time each row for this long, after at least as long untimed (default: 1).")
    private double seconds = 1.0;

    @Option(
            names = "--rival",
            paramLabel = "LABEL=SECONDS,FILE[,FILE...]",
            description =
                    "Another program's draws of the first model's posterior, and how long they took. Its row says whether they agree with ours. Repeatable.")
    private List<String> rivals = new ArrayList<>();

    @Mixin
    private ReadingOptions reading = new ReadingOptions();

    @Mixin
    private OutcomeOptions outcome = new OutcomeOptions();

    @Mixin
    private SamplerOptions sampler = new SamplerOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    int run(Terminal terminal) {
        if (!(seconds >= 0 && seconds <= 3600)) {
            throw new InvalidInputException("--seconds is " + Text.exact(seconds) + ": use a number from 0 to 3600.");
        }
        Duration each = Duration.ofMillis(Math.round(1000 * seconds));
        output.deliver(jobs.isEmpty() ? timeModels(terminal, each) : timeJobs(terminal, each), terminal);
        return DONE;
    }

    private Report timeJobs(Terminal terminal, Duration each) {
        Stream<String> flags = Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptions().stream()
                .map(OptionSpec::longestName);
        List<String> unused = Stream.concat(Stream.ofNullable(file), flags.filter(flag -> !JOB_FLAGS.contains(flag)))
                .distinct()
                .toList();
        if (!unused.isEmpty()) {
            throw new InvalidInputException(
                    "--jobs makes its own trials and settings: leave out " + String.join(", ", unused) + ".");
        }
        List<StandardJob> chosen = StandardJob.named(jobs);
        int size = Objects.requireNonNullElse(patients, PATIENTS);
        return output.compute(
                "bench",
                terminal,
                execution -> ScalingReport.of(StandardJob.time(chosen, size, execution, each), execution.threads()));
    }

    private Report timeModels(Terminal terminal, Duration each) {
        if (file == null || patients != null) {
            throw new InvalidInputException(
                    "Give a FILE to time the hazard models on, or else --jobs, which alone takes --patients.");
        }
        String source = file;
        Catalogue catalogue = sampler.catalogue();
        Estimator method = catalogue.method(name);
        Settings settings =
                sampler.addTo(outcome.addTo(new Choices()), catalogue).settings();
        List<HazardModel> models = settings.given().contains(BimmSettings.MODEL)
                ? List.of(settings.get(BimmSettings.MODEL))
                : catalogue.modelsFor(method);
        LoadedTrial loaded = reading.load(source, terminal, settings);
        List<Rival> others = rivals.stream().map(BenchCommand::rival).toList();
        Race race = output.compute(
                "bench",
                terminal,
                execution -> Race.of(loaded.trial(), method, models, settings.withExecution(execution), each, others));
        return ThroughputReport.ofRace(loaded, method, settings, race);
    }

    private static Rival rival(String text) {
        Matcher parts = RIVAL.matcher(text);
        if (!parts.matches()) {
            throw new InvalidInputException("--rival is " + Text.quote(text)
                    + ": write LABEL=SECONDS,FILE, such as stan=12.5,output_1.csv,output_2.csv.");
        }
        return new Rival(
                parts.group("label").strip(),
                Double.parseDouble(parts.group("seconds")),
                DrawsFiles.read(Pattern.compile(",")
                        .splitAsStream(parts.group("files"))
                        .map(Source::path)
                        .toList()));
    }
}
