package org.limpid.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.limpid.internal.term.Models;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(
                    "org.limpid.internal",
                    "org.limpid.restore",
                    "org.limpid.io",
                    "org.limpid.plugins",
                    "org.limpid.cli");

    /** The packages of the core, from the bottom up. */
    private static final List<String> CORE = List.of(
            "grid",
            "fourier",
            "operator",
            "codec",
            "frame",
            "learned",
            "term",
            "solver",
            "run",
            "sparse",
            "imaging",
            "simulate",
            "plan",
            "tune",
            "deconvolve",
            "blind",
            "semiblind",
            "denoise",
            "recover",
            "diffusion",
            "tile");

    private static final int MOST_FILES = 30;

    @Test
    void eachLayerKnowsOnlyThoseBelowIt() {
        String[] core = CORE.stream()
                .map(layer -> "org.limpid.internal." + layer + "..")
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage("org.limpid.internal..")
                .should()
                .resideInAnyPackage(core)
                .check(CLASSES);
        List<String> modules = List.of("org.limpid.io..", "org.limpid.plugins..", "org.limpid.cli..");
        assertOrder(Stream.concat(Stream.of(core), modules.stream()).toList());
        assertOrder(Stream.concat(Stream.of("org.limpid.restore.."), modules.stream())
                .toList());
    }

    @Test
    void noTwoInternalPackagesNeedEachOther() {
        for (String root :
                List.of("org.limpid.internal.(**)", "org.limpid.io.(**)", "org.limpid.plugins.internal.(**)")) {
            slices().matching(root).should().beFreeOfCycles().check(CLASSES);
        }
    }

    @Test
    void onlyThePublicPackageIsLarge() {
        Map<String, Long> files = CLASSES.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
        files.remove("org.limpid.restore");
        assertThat(files)
                .isNotEmpty()
                .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(MOST_FILES));
    }

    @Test
    void internalsUseOnlyThePublicEnumsTheMonitorAndTheException() {
        assertThat(CLASSES.that(resideInAPackage("org.limpid.internal..")).stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> {
                            JavaClass target = use.getTargetClass().getBaseComponentType();
                            return target.getPackageName().startsWith("org.limpid.restore")
                                    && !target.isEnum()
                                    && !target.isEquivalentTo(Monitor.class)
                                    && !target.isEquivalentTo(BadInputException.class);
                        }))
                .isEmpty();
    }

    /** To compare with a constant, or to switch over them, code must read its field. */
    @Test
    void onlyTheRegistrationTellsPriorsAndNoiseModelsApartByName() {
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getFieldAccessesFromSelf().stream())
                        .filter(use -> use.getTargetOwner().isEquivalentTo(Prior.class)
                                || use.getTargetOwner().isEquivalentTo(Noise.class))
                        .filter(use -> !use.getName().equals("AUTO")
                                && !use.getOriginOwner().equals(use.getTargetOwner()))
                        .filter(use -> !use.getOriginOwner().getName().startsWith(Models.class.getName()))
                        .map(JavaFieldAccess::getDescription))
                .isEmpty();
    }

    @Test
    void theCoreKnowsNothingOfPluginsScreensOrFiles() {
        noClasses()
                .that()
                .resideInAnyPackage("org.limpid.internal..", "org.limpid.restore..")
                // It reads a part of the jar itself.
                .and()
                .doNotHaveFullyQualifiedName("org.limpid.internal.learned.Weights")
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
                .resideInAPackage("org.limpid.internal.solver..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*(Term|Prior|TotalVariation)|net\\.imglib2\\..*")
                .check(CLASSES);
    }

    private static void assertOrder(List<String> layers) {
        for (int i = 0; i + 1 < layers.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage(layers.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(layers.subList(i + 1, layers.size()).toArray(String[]::new))
                    .check(CLASSES);
        }
    }
}
