package org.bimm.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
class ResultFolderTest {
    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    /** A run that stops for good with patients in its hidden folder. */
    static final class Stalled {
        private Stalled() {}

        public static void main(String[] arguments) {
            Runtime.getRuntime().addShutdownHook(new Thread(Scratch::abandonAll));
            new ResultFolder(Path.of(arguments[0]), "simulate", List.of()).write(stage -> {
                AtomicFiles.write(stage.resolve("trial.csv"), "patients");
                System.out.println();
                while (true) {
                    LockSupport.park();
                }
            });
        }
    }

    private List<String> write(String text, String... command) {
        return new ResultFolder(folder, "simulate", List.of(command)).write(stage -> {
            AtomicFiles.write(stage.resolve("trial.csv"), text);
            return List.of();
        });
    }

    private Process stalled() throws IOException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Stalled.class.getName(),
                        folder.toString())
                .start();
        assertThat(process.getInputStream().read()).isEqualTo('\n');
        return process;
    }

    /** The first checksum is CRC-32C's published check value. The second file takes several reads. */
    @Test
    void theListHoldsEachFilesChecksumAndLength() throws IOException {
        write("123456789");
        assertThat(Files.readAllLines(folder.resolve(".bimm-files"))).contains("e3069283-9  trial.csv");

        write("123456789".repeat(20_000));
        CRC32C whole = new CRC32C();
        whole.update(Files.readAllBytes(folder.resolve("trial.csv")));
        assertThat(Files.readAllLines(folder.resolve(".bimm-files")))
                .contains(Long.toHexString(whole.getValue()) + "-180000  trial.csv");
    }

    /** The hash is that of "abc", from FIPS 180-2. */
    @Test
    void filesInAListOfTheFirstVersionAreReplacedUnlessTheyWereEdited() throws IOException {
        Files.writeString(folder.resolve(".bimm-files"), """
                format_version 1, from bimm simulate
                ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  trial.csv
                """);
        Files.writeString(folder.resolve("trial.csv"), "abd");
        assertThatThrownBy(() -> write("new")).hasMessageContaining("has been changed");
        Files.writeString(folder.resolve("trial.csv"), "abc");
        write("new");
        write("newer");
        assertThat(folder.resolve("trial.csv")).hasContent("newer");
    }

    @Test
    void aTerminatedRunLeavesNothing() throws IOException, InterruptedException {
        Process process = stalled();
        process.destroy();
        process.waitFor();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anotherRunsHiddenFolderStaysWhileItLivesAndGoesOnceItIsKilled() throws IOException, InterruptedException {
        Process process = stalled();
        try {
            write("one");
            assertThat(folder).isDirectoryRecursivelyContaining("glob:**.partial/trial.csv");
        } finally {
            process.destroyForcibly().waitFor();
        }
        write("two");
        assertThat(folder.toFile().list()).containsOnly(".bimm-files", "trial.csv");
    }

    @Test
    void anEarlierReleasesLeftoversGoAndOtherProgramsStay() throws IOException {
        String end = "." + UUID.randomUUID() + ".partial";
        Files.writeString(Files.createDirectory(folder.resolve(end)).resolve("results.json"), "");
        Files.writeString(folder.resolve(".replicates.csv" + end), "");
        Files.writeString(folder.resolve(".thesis.docx.partial"), "");
        Files.writeString(folder.resolve(".thesis.docx" + end), "");
        write("one");
        assertThat(folder.toFile().list())
                .containsOnly(".bimm-files", "trial.csv", ".thesis.docx.partial", ".thesis.docx" + end);
    }

    @Test
    void anInputIsKeptHoweverItIsReached() throws IOException {
        write("one");
        Path file = folder.resolve("trial.csv");
        for (Path link : List.of(
                Files.createLink(elsewhere.resolve("hard"), file),
                Files.createSymbolicLink(elsewhere.resolve("soft"), file),
                Files.createSymbolicLink(elsewhere.resolve("folder"), folder).resolve("trial.csv"))) {
            assertThatThrownBy(() -> write("two", "--visits=" + link)).hasMessageContaining("is an input");
            assertThatThrownBy(() -> Inputs.watch(
                            () -> Source.of(link).bytes().length + write("two").size()))
                    .hasMessageContaining("is an input");
        }
        assertThat(file).hasContent("one");
    }

    @Test
    void aLinkOrAnEqualCopyNeverBecomesOurs() throws IOException {
        Path file = Files.writeString(folder.resolve("trial.csv"), "one");
        write("one");
        assertThatThrownBy(() -> write("two")).hasMessageContaining("not written by this command");
        Files.delete(file);
        write("two");
        Files.createSymbolicLink(file, Files.move(file, elsewhere.resolve("moved")));
        assertThatThrownBy(() -> write("three")).hasMessageContaining("not written by this command");
        assertThat(file).isSymbolicLink().hasContent("two");
    }

    @Test
    void anUnlistedTableOfReplicatesIsMovedAside() throws IOException {
        String table = "scenario,pi2,method,replicate,seed,true_hr,status,hr,log_hr\na,1,itt,1,5,0.5,ok,1,0\n";
        Files.writeString(folder.resolve("replicates.csv"), table);
        List<String> notes = ResultFolder.ofReplicates(folder, List.of()).write(stage -> {
            AtomicFiles.write(stage.resolve("replicates.csv"), "new");
            return List.of();
        });
        assertThat(Path.of(notes.get(0).replaceFirst(".*replicates.csv to ", ""), "replicates.csv"))
                .hasContent(table);
        assertThat(folder.resolve("replicates.csv")).hasContent("new");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "No space left on device|(the disk is full): free some space, or write to another disk.",
                "Read-only file system|(the disk is read-only): choose another folder.",
                "Input/output error|(Input/output error): choose another folder, or check its permissions and free space."
            })
    void aFailedWriteNamesTheFinalPlaceTheCauseAndTheRemedy(String system, String ours) {
        assertThatThrownBy(() -> new ResultFolder(folder, "simulate", List.of()).write(stage -> {
                    AtomicFiles.writeText(stage.resolve("trial.csv"), out -> {
                        throw new UncheckedIOException(new IOException(system));
                    });
                    return List.of();
                }))
                .hasMessage(folder.resolve("trial.csv") + " cannot be written " + ours);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void whatIsInTheWayOfAFolderIsNamed() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "");
        assertThatThrownBy(() -> AtomicFiles.prepareFolder(file.resolve("a/b")))
                .hasMessageContaining(file + " is a file, where a folder is needed");
        Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("gone"));
        assertThatThrownBy(() -> AtomicFiles.prepareFolder(link)).hasMessageContaining("is a link to nothing");
    }

    @Test
    void aNameThatJavaCouldNotDecodeIsRefused() {
        assertThatThrownBy(() -> Source.path("d\uFFFD")).hasMessageContaining("LC_ALL");
    }
}
