package dyntomo.command;

import dyntomo.job.ClusterService;

/**
 * Other machines that solve a job's parts. A service that is offered under this name is still found.
 *
 * @deprecated It has moved to {@link ClusterService}.
 */
@Deprecated
public interface Cluster extends ClusterService {}
