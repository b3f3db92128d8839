package dyntomo;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayersTest {
    /** Stands for the package dyntomo itself. */
    private static final String FRONT_DOOR = "";

    /** From the bottom up. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("base"),
            List.of("linalg", "raster", "scan", "projector", "measure"),
            List.of("motion", "parts"),
            List.of("solver"),
            List.of("kalman", "variational", "analytic", "segment", "tubes"),
            List.of("deform"),
            List.of("reconstruct", "simulate", "prepare"),
            List.of("plan"),
            List.of("io"),
            List.of("pictures", "job", "keys"),
            List.of("command", FRONT_DOOR),
            List.of("fiji", "shell", "cluster"));

    private static final JavaClasses MAIN = new ClassFileImporter()
            .importUrl(Tomography.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void noPackageUsesOneAboveIt() {
        for (JavaClass type : MAIN) {
            assertTrue(layer(type) >= 0, type + " is in no layer");
            type.getDirectDependenciesFromSelf()
                    .forEach(use -> assertTrue(layer(use.getTargetClass()) <= layer(type), use.getDescription()));
        }
        slices().matching("dyntomo.(*)..").should().beFreeOfCycles().check(MAIN);
    }

    @Test
    void numericalCodeKnowsNothingOfImageJ() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "dyntomo.io..",
                        "dyntomo.pictures..",
                        "dyntomo.job..",
                        "dyntomo.keys..",
                        "dyntomo.command..",
                        "dyntomo.fiji..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("ij..", "org.scijava..", "java.awt..")
                .check(MAIN);
    }

    @Test
    void theFrontDoorNeedsNoImageJ() {
        noClasses()
                .that()
                .resideInAPackage("dyntomo")
                .should()
                .transitivelyDependOnClassesThat()
                .resideInAnyPackage("ij..", "org.scijava..", "dyntomo.io..")
                .check(MAIN);
    }

    @Test
    void jobsKnowNoKeysAndWorkersNoCommands() {
        noClasses()
                .that()
                .resideInAPackage("dyntomo.job")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dyntomo.keys", "org.scijava..")
                .check(MAIN);
        noClasses()
                .that()
                .resideInAPackage("dyntomo.keys")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dyntomo.job", "dyntomo.plan")
                .check(MAIN);
        noClasses()
                .that()
                .resideInAPackage("dyntomo.cluster")
                .and()
                .doNotHaveSimpleName("Driver")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dyntomo.command", "dyntomo.keys")
                .check(MAIN);
    }

    @Test
    void onlyLinalgKnowsOpenBlas() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dyntomo.linalg")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .check(MAIN);
    }

    @Test
    void onlyClusterKnowsSparkAndNothingKnowsCluster() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dyntomo.cluster")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "scala..", "dyntomo.cluster")
                .check(MAIN);
    }

    private static int layer(JavaClass type) {
        String[] parts = type.getPackageName().split("\\.");
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> parts[0].equals("dyntomo")
                        && LAYERS.get(layer).contains(parts.length > 1 ? parts[1] : FRONT_DOOR))
                .findFirst()
                .orElse(-1);
    }
}
