package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Analysis;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.report.AnalysisReport;
import org.bimm.report.StudyReport;
import org.bimm.study.Cell;
import org.bimm.study.Slurm;
import org.bimm.study.Study;
import org.bimm.study.StudyResult;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bimm study}. */
@Command(
        name = "study",
        description = {
            "Compare methods on simulated trials: bias, error, coverage and power.",
            "",
            "With --out, work is stored as it is done, and the same command resumes after any interruption.",
            ""
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  bimm study paper-moderate --replicates 200 --methods itt,rpsft,bimm --out study",
            "  bimm study --trials theirs.csv --visits visits.csv --true-hr 0.55 --switch-covariates ecog",
            "  bimm study hard --replicates 200 --methods rpsft --variant 'cut=rpsft --recensor'",
            "  bimm study paper-moderate --pi2 1 --replay 17",
            "  bimm study mine.toml --out study --slurm 20 --sbatch=--time=30"
        })
final class StudyCommand extends Subcommand {
    private static final Pattern SHARD = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

    @Mixin
    private StudyOptions plan = new StudyOptions();

    @Option(
            names = "--reference",
            paramLabel = "METHOD",
            description = "Give the other methods' paired differences from this one.")
    private @Nullable String reference;

    @Option(
            names = "--replay",
            paramLabel = "N",
            description = "Analyse this one replicate in full, for one scenario and pi2.")
    private @Nullable Integer replay;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Run one part into --out. The same command without it finishes and summarises.")
    private @Nullable String shard;

    @Option(
            names = "--slurm",
            paramLabel = "N",
            description = "Submit N shards as a Slurm array, and a job that summarises.")
    private @Nullable Integer slurm;

    @Option(names = "--sbatch", paramLabel = "OPTION", description = "Pass an option on to sbatch; repeatable.")
    private List<String> sbatch = new ArrayList<>();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private SaveFitOption saved = new SaveFitOption();

    @Override
    int run(Terminal terminal) {
        if (Stream.of(replay, shard, slurm).filter(Objects::nonNull).count() > 1
                || (slurm == null && !sbatch.isEmpty())) {
            throw new InvalidInputException(
                    "Give only one of --replay, --shard and --slurm, and --sbatch only with --slurm.");
        }
        if (replay != null) {
            return replay(terminal, replay);
        }
        if (saved.isGiven()) {
            throw new InvalidInputException(
                    "--save-fit keeps the analysis of one trial: add --replay N, or leave it out.");
        }
        if (shard != null) {
            Matcher parts = SHARD.matcher(shard);
            if (!parts.matches()) {
                throw new InvalidInputException("--shard is " + Text.quote(shard) + ": use I/N, such as 1/8.");
            }
            int done = output.watch(
                    terminal,
                    execution -> plan.study(execution, terminal)
                            .runShard(
                                    folder("--shard"),
                                    Integer.parseInt(parts.group(1)),
                                    Integer.parseInt(parts.group(2))));
            output.tell(
                    terminal,
                    "Shard " + shard + " is done, with " + Text.count(done, "new trial")
                            + ". Run the same command without --shard to summarise.",
                    Maps.ordered("shard", shard, "new_trials", done));
            return DONE;
        }
        output.prepare("study", terminal);
        if (slurm != null) {
            Slurm.Submission queued = Slurm.queue(
                    checked(plan.study(Execution.serial(), terminal)),
                    folder("--slurm"),
                    slurm,
                    NodeCommand.of(terminal, System.getenv().getOrDefault("BIMM_JAVA_OPTS", "")),
                    sbatch);
            Slurm.Jobs jobs = queued.jobs();
            output.tell(
                    terminal,
                    "Submitted " + Text.count(queued.shards(), "shard") + " as job " + jobs.array()
                            + " and the summary as job " + jobs.summary()
                            + queued.cluster()
                                    .map(name -> ", on cluster " + name)
                                    .orElse("") + ". The results will be in " + output.folder() + ".",
                    Maps.ordered(
                            "array_job",
                            jobs.array(),
                            "summary_job",
                            jobs.summary(),
                            "cluster",
                            queued.cluster(),
                            "shards",
                            queued.shards()));
        } else {
            Path folder = output.folder();
            StudyResult result = output.watch(terminal, execution -> {
                Study study = checked(plan.study(execution, terminal));
                return folder == null ? study.run() : study.run(folder);
            });
            output.deliver(
                    reference == null ? StudyReport.of(result) : StudyReport.against(result, reference), terminal);
            return result.performance().stream().anyMatch(row -> row.failed() == row.replicates())
                    ? NOT_ESTIMABLE
                    : DONE;
        }
        return DONE;
    }

    /** Refuses now what would otherwise fail after the long run. */
    private Study checked(Study study) {
        if (reference != null) {
            StudyReport.requireScored(study, reference);
        }
        return study;
    }

    private int replay(Terminal terminal, int replicate) {
        Study study = plan.study(Execution.serial(), terminal);
        if (study.cells().size() > 1 || replicate < 1) {
            throw new InvalidInputException("--replay needs a replicate from 1, one scenario and one --pi2.");
        }
        Cell cell = study.cells().get(0);
        LoadedTrial trial = cell.scenario()
                .suppliedTrials()
                .map(supplied -> supplied.load(replicate).with(List.of(), supplied.warnings()))
                .orElseGet(() -> LoadedTrial.of("replicate " + replicate, study.trial(cell, replicate)));
        saved.prepare(terminal, output.folder());
        Analysis analysis = output.compute(
                "analyze",
                terminal,
                execution -> Analysis.of(
                        trial.trial(),
                        study.methods(),
                        study.settings(replicate).withExecution(execution)));
        AnalysisReport report = AnalysisReport.of(trial, analysis);
        output.deliver(report, terminal);
        saved.write(report);
        return analysis.isComplete() ? DONE : NOT_ESTIMABLE;
    }

    private Path folder(String flag) {
        Path folder = output.folder();
        if (folder == null) {
            throw new InvalidInputException(flag + " needs --out: a folder that all parts share.");
        }
        return folder;
    }
}
