package io.fevq.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The shape of the modules above the codec. */
class StructureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.fevq.cli", "io.fevq.formats");

    private static List<Path> sources() throws IOException {
        try (Stream<Path> modules = Files.list(Path.of(".."))) {
            List<Path> sources = new ArrayList<>();
            for (Path root : modules.map(module -> module.resolve("src"))
                    .filter(Files::isDirectory)
                    .toList()) {
                try (Stream<Path> files = Files.walk(root)) {
                    files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
                }
            }
            return sources;
        }
    }

    @Test
    void packagesFormNoCircle() {
        slices().matching("io.fevq.cli.(*)").should().beFreeOfCycles().check(CLASSES);
        slices().matching("io.fevq.formats.(*)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theCommandLineUsesOnlyTheApi() {
        noClasses()
                .that()
                .resideInAPackage("io.fevq.cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.fevq.codec.*..", "io.fevq.formats.*..")
                .check(CLASSES);
    }

    @Test
    void noFolderIsCrowded() throws IOException {
        assertThat(sources().stream().collect(Collectors.groupingBy(Path::getParent, Collectors.counting())))
                .isNotEmpty()
                .allSatisfy(
                        (folder, count) -> assertThat(count).as("%s", folder).isLessThanOrEqualTo(25));
    }

    @Test
    void librariesNameNoFlags() throws IOException {
        List<Path> libraries = sources().stream()
                .filter(file -> file.toString().matches(".*fevq-(codec|formats|knapsack|shaping).src.main.*"))
                .toList();
        assertThat(libraries)
                .isNotEmpty()
                .allSatisfy(file ->
                        assertThat(Files.readString(file)).doesNotContainPattern("\"[^\"\\n]* --(?!add-modules)[a-z]"));
    }
}
