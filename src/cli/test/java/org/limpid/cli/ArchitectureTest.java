package org.limpid.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.Serializable;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.limpid");

    @Test
    void eachLayerKnowsOnlyThoseBelowIt() {
        List<String> layers = List.of(
                "internal.grid",
                "internal.fourier",
                "internal.operator",
                "internal.codec",
                "internal.frame",
                "internal.model",
                "internal.solver",
                "internal.optics",
                "internal.trial",
                "restore",
                "io",
                "plugins",
                "cli");
        String[] packages =
                layers.stream().map(layer -> "org.limpid." + layer + "..").toArray(String[]::new);
        for (int i = 0; i + 1 < packages.length; i++) {
            noClasses()
                    .that()
                    .resideInAPackage(packages[i])
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(
                            List.of(packages).subList(i + 1, packages.length).toArray(String[]::new))
                    .check(CLASSES);
        }
        slices().matching("org.limpid.internal.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theCoreKnowsNothingOfPluginsScreensOrFiles() {
        noClasses()
                .that()
                .resideInAnyPackage("org.limpid.internal..", "org.limpid.restore..")
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "ij..", "org.scijava..", "java.awt..", "javax..", "java.io..", "java.nio.file..")
                        .and(not(equivalentTo(Serializable.class))))
                .check(CLASSES);
    }

    @Test
    void solversKnowNoNoiseModelPriorOrImage() {
        noClasses()
                .that()
                .resideInAPackage("org.limpid.internal.solver")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*(Term|Prior|TotalVariation)|net\\.imglib2\\..*")
                .check(CLASSES);
    }
}
