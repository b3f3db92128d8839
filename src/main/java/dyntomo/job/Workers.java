package dyntomo.job;

import dyntomo.base.BadInputException;
import java.util.List;
import java.util.ServiceLoader;

/**
 * The machines that a job's parts go to.
 *
 * @param master the value of the key {@code cluster}
 */
public record Workers(ClusterService service, String master) {
    /** Takes the first service that is offered under one of these types, and has it check the master. */
    public static Workers at(String master, List<Class<? extends ClusterService>> types) {
        ClusterService service = types.stream()
                .<ClusterService>flatMap(type -> ServiceLoader.load(type, type.getClassLoader()).findFirst().stream())
                .findFirst()
                .orElseThrow(() -> new BadInputException("cluster needs Apache Spark, which Fiji does not have. Run "
                        + "this command with the dyntomo launcher or with spark-submit, or leave cluster out."));
        service.check(master);
        return new Workers(service, master);
    }
}
