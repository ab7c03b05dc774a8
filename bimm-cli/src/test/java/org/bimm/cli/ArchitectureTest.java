package org.bimm.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.regex.Pattern;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.bimm");
    private static final String[] NUMERICAL = {
        "org.bimm.internal..",
        "org.bimm.trial..",
        "org.bimm.hazard..",
        "org.bimm.survival..",
        "org.bimm.estimate..",
        "org.bimm.baseline..",
        "org.bimm.model..",
        "org.bimm.draws..",
        "org.bimm.stage..",
        "org.bimm.sampler.."
    };

    private static final Pattern CHANGES_FILES = Pattern.compile(
            String.join(
                    "|",
                    "java\\.nio\\.file\\.Files\\.(write|delete|move|copy|create|set|new(BufferedWriter|OutputStream|ByteChannel)).*",
                    "java\\.nio\\.channels\\.\\w*FileChannel\\.open.*",
                    "java\\.io\\.File\\.(delete|create|mkdir|renameTo|set).*",
                    "java\\.io\\.(FileOutputStream|FileWriter|RandomAccessFile|PrintWriter|PrintStream)\\.<init>\\((java\\.lang\\.String|java\\.io\\.File)\\b.*",
                    // Other libraries' ways of saving to a file.
                    "(?!org\\.bimm\\.).*\\.(write|save|build|createGenerator|redirect)\\w*\\(.*(java\\.io\\.File|java\\.nio\\.file\\.Path)\\b.*"));

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void eachStageUsesOnlyThoseBeforeIt() {
        String stages = "org.bimm.sampler.internal.";
        Architectures.layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("posterior")
                .definedBy(stages + "posterior..")
                .layer("imputation")
                .definedBy(stages + "imputation..")
                .layer("refit")
                .definedBy(stages + "refit..", stages + "sort..")
                .layer("inference")
                .definedBy(stages + "inference..")
                .layer("setup")
                .definedBy(stages + "setup..", stages + "summary..")
                .whereLayer("setup")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("posterior")
                .mayNotAccessAnyLayer()
                .whereLayer("imputation")
                .mayOnlyAccessLayers("posterior")
                .whereLayer("refit")
                .mayNotAccessAnyLayer()
                .whereLayer("inference")
                .mayOnlyBeAccessedByLayers("setup")
                .check(CODE);
    }

    @Test
    void nothingReadsTheDetailsBackButTheirWriterToJson() {
        noClasses()
                .that()
                .haveNameNotMatching("org\\.bimm\\.report\\.AnalysisRecords")
                .should()
                .callMethod(Result.class, "details")
                .orShould()
                .callMethod(Result.class, "number", String.class)
                .check(CODE);
    }

    @Test
    void stagesReadNoSettings() {
        noClasses()
                .that()
                .resideInAPackage("org.bimm.sampler.internal..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Settings.class)
                .check(CODE);
    }

    @Test
    void numericalCodeKnowsNothingOfFilesThreadsOrPrinting() {
        noClasses()
                .that()
                .resideInAnyPackage(NUMERICAL)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.io\\.(?!Serializable).*|java\\.nio\\..*|java\\.lang\\.Thread|java\\.util\\.concurrent\\.(?!Cancellation).*|org\\.bimm\\.io\\..*")
                .check(CODE);
    }

    @Test
    void onlyTheCommandLinePrints() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.bimm.cli")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .check(CODE);
    }

    @Test
    void oneMechanismWritesAndRemovesFiles() {
        assertThat(CODE.stream()
                        .filter(type -> type.getAccessesFromSelf().stream()
                                .anyMatch(access -> CHANGES_FILES
                                        .matcher(access.getTarget().getFullName())
                                        .matches()))
                        .map(JavaClass::getSimpleName))
                .containsOnly("ResultFolder", "AtomicFiles", "Scratch");
    }

    @Test
    void theCommandLineDoesNoStatistics() {
        noClasses()
                .that()
                .resideInAPackage("org.bimm.cli")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.apache\\.commons\\..*|org\\.ejml\\..*|.*\\.(sampler|survival)\\.internal\\..*|.*\\.Stats")
                .check(CODE);
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        assertThat(CODE.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC) && !isInternal(type))
                        .flatMap(type -> type.getCodeUnits().stream())
                        .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC)
                                && unit.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal)))
                .isEmpty();
    }

    private static boolean isInternal(JavaClass type) {
        return type.getPackageName().matches("org\\.bimm.*\\.internal(\\..*)?");
    }
}
