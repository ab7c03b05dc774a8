package org.bimm.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.bimm.Execution;
import org.bimm.Progress;
import org.bimm.Spelling;
import org.bimm.io.InputFile;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.ResultFolder;

/** A report whose folder holds its JSON, its CSV and a page with figures. */
abstract class PageReport implements Report {
    private final String kind;
    private final String title;

    /** Takes the command whose report it is, and the page's title. */
    PageReport(String kind, String title) {
        this.kind = kind;
        this.title = title;
    }

    @Override
    public List<String> writeTo(Path folder, List<String> command) {
        return writeTo(folder, command, Spelling.none());
    }

    @Override
    public List<String> writeTo(Path folder, List<String> command, Spelling spelling) {
        ResultFolder results = new ResultFolder(folder, kind, command);
        Execution quiet = execution().withProgress(Progress.NONE);
        return results.write(stage -> {
            prepare();
            List<String> notes = new ArrayList<>();
            List<Runnable> jobs = new ArrayList<>();
            jobs.add(() -> {
                Html page = new Html(stage, title, command, spelling, quiet);
                notes.addAll(write(page));
                results.protect(page.inputs().stream().map(InputFile::name).toList());
            });
            jobs.add(() -> AtomicFiles.write(stage.resolve("results.json"), spelling.apply(json())));
            jobs.add(() -> AtomicFiles.write(stage.resolve("results.csv"), spelling.apply(csv())));
            jobs.addAll(files(stage));
            quiet.run("Writing", jobs.size(), () -> k -> jobs.get(k).run());
            return notes;
        });
    }

    /** Writes some files without the report, into a folder of their own kind that must not cost an input. */
    static void writeApart(LoadedTrial input, Path folder, String kind, Consumer<Path> files) {
        new ResultFolder(
                        folder,
                        kind,
                        input.files().stream().map(InputFile::name).toList())
                .write(stage -> {
                    files.accept(stage);
                    return List.of();
                });
    }

    /** Returns how its figures and files are made. */
    Execution execution() {
        return Execution.serial();
    }

    /** Computes beforehand what the page needs and all threads can share. The data files are then written while one thread lays out the page. */
    void prepare() {}

    /** Returns the writing of data files into a folder, which may go on while the page is made. */
    List<Runnable> files(Path folder) {
        return List.of();
    }

    /** Fills and finishes the page, writes any other files beside it, and returns notes for the user. */
    abstract List<String> write(Html page);
}
