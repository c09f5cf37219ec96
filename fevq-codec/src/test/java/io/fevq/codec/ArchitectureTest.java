package io.fevq.codec;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The order of the packages, as docs/architecture.md gives it. */
class ArchitectureTest {
    private static final String ROOT = "io.fevq.codec";

    /** A package may use those before it. */
    private static final List<String> ORDER = List.of(
            "kernel",
            "parallel",
            "bits",
            "layout",
            "entropy",
            "context",
            "predict",
            "search",
            "prefix",
            "values",
            "transform",
            "transform.rotate",
            "transform.pca",
            "transform.dct",
            "transform.wavelet",
            "file",
            "mask",
            "scheme",
            "vector",
            "scan",
            "bounded",
            "calibrated",
            "stream",
            "train",
            "plan");

    /** The API's plain values, which every layer may speak in. */
    private static final String VALUES =
            "ArrayInfo|ArraySource|BadFileException|BudgetTooSmallException|DataType|Dataset|Digits|Warning|Effort|Similarity|Transform";

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    @Test
    void everyPackageHasItsPlace() {
        assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct().filter(name -> !name.equals(ROOT)))
                .containsExactlyInAnyOrderElementsOf(
                        ORDER.stream().map(name -> ROOT + "." + name).toList());
    }

    @Test
    void aPackageUsesOnlyThoseBeforeIt() {
        for (int i = 0; i < ORDER.size() - 1; i++) {
            String[] later =
                    ORDER.stream().skip(i + 1).map(name -> ROOT + "." + name).toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(ROOT + "." + ORDER.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(CLASSES);
        }
    }

    @Test
    void internalsUseOnlyTheValuesOfTheApi() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(ROOT + "\\.(?!(" + VALUES + ")\\b)[A-Z].*")
                .check(CLASSES);
    }
}
