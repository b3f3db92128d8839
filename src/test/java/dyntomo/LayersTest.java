package dyntomo;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayersTest {
    /** From the bottom up. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("base"),
            List.of("linalg", "raster", "scan", "projector", "measure"),
            List.of("motion", "parts"),
            List.of("solver"),
            List.of("kalman", "variational", "analytic", "segment", "tubes"),
            List.of("reconstruct", "simulate", "prepare"),
            List.of("io"),
            List.of("pictures"),
            List.of("command"),
            List.of("fiji", "shell", "cluster"));

    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dyntomo");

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
                .resideOutsideOfPackages("dyntomo.io..", "dyntomo.pictures..", "dyntomo.command..", "dyntomo.fiji..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("ij..", "org.scijava..", "java.awt..")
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
                .filter(layer -> parts.length > 1
                        && parts[0].equals("dyntomo")
                        && LAYERS.get(layer).contains(parts[1]))
                .findFirst()
                .orElse(-1);
    }
}
