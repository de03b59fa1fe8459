package org.limpid.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.serializer.JavaSerializer;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Monitor;

/** Runs numbered tasks on Spark, which schedules them and repeats those that are lost. */
final class Cluster implements AutoCloseable {
    static final String TASK_CORES = "spark.task.cpus";

    /** Of an executor's heap, what Spark and the open files take. */
    private static final long RESERVED = 128 << 20;

    /** Larger tiles would save little work, and leave fewer tasks to share out. */
    private static final long MOST_MEMORY = 4L << 30;

    private static final int MOST_PARTITIONS = 100_000;

    private final SparkConf settings;
    private JavaSparkContext spark;

    /** One of several pieces of work, which is sent to the executors with all that it holds. */
    @FunctionalInterface
    interface Task<T> extends Serializable {
        T run(int index, Monitor monitor);
    }

    Cluster(SparkConf settings) {
        this.settings = settings;
    }

    /** The bytes that one task may take. */
    long memory() {
        Matcher local = Pattern.compile("local(?:\\[(\\d+|\\*).*)?").matcher(settings.get("spark.master"));
        int here = Runtime.getRuntime().availableProcessors();
        long heap = local.matches()
                ? Runtime.getRuntime().maxMemory()
                : settings.getSizeAsMb("spark.executor.memory", "1g") << 20;
        int cores = !local.matches()
                ? settings.getInt("spark.executor.cores", here)
                : local.group(1) == null ? 1 : local.group(1).equals("*") ? here : Integer.parseInt(local.group(1));
        return Math.min(MOST_MEMORY, (heap - RESERVED) / Math.max(1, cores / settings.getInt(TASK_CORES, 1)));
    }

    /** Returns the results in the order of the tasks. Takes how many tasks are worth sending out together. */
    <T> List<T> run(int count, int together, Task<T> task, Monitor monitor) {
        try {
            int partitions = Math.min(MOST_PARTITIONS, (count + together - 1) / together);
            Broadcast<Task<T>> shared = spark().broadcast(task);
            JavaFutureAction<List<T>> job = spark().parallelize(
                            IntStream.range(0, count).boxed().collect(Collectors.toList()), partitions)
                    .map(index -> shared.value().run(index, Cluster::checkKilled))
                    .collectAsync();
            while (!job.isDone()) {
                monitor.progress(Math.min(0.999, finished(job) / partitions));
                Thread.sleep(50);
            }
            List<T> results = job.get();
            shared.unpersist();
            return results;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("Cancelled.");
        } catch (ExecutionException e) {
            throw failure(e.getCause());
        }
    }

    private JavaSparkContext spark() {
        if (spark == null) {
            // A cluster may default to Kryo, which takes neither records nor lambdas. Only small descriptions and
            // results are sent.
            spark = new JavaSparkContext(settings.clone().set("spark.serializer", JavaSerializer.class.getName()));
        }
        return spark;
    }

    private static void checkKilled(double progress) {
        if (TaskContext.get() != null && TaskContext.get().isInterrupted()) {
            throw new CancellationException("Cancelled.");
        }
    }

    private double finished(JavaFutureAction<?> job) {
        JavaSparkStatusTracker status = spark.statusTracker();
        return job.jobIds().stream()
                .map(status::getJobInfo)
                .filter(Objects::nonNull)
                .flatMapToInt(info -> Arrays.stream(info.stageIds()))
                .mapToObj(status::getStageInfo)
                .filter(Objects::nonNull)
                .mapToInt(SparkStageInfo::numCompletedTasks)
                .sum();
    }

    /** A task's own refusal, if that is why Spark gave up. */
    private static RuntimeException failure(Throwable thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof BadInputException || cause instanceof UncheckedIOException) {
                return (RuntimeException) cause;
            }
        }
        String message = "Spark gave up: "
                + String.valueOf(thrown.getMessage()).lines().findFirst().orElse("")
                + " If executors ran out of memory, raise spark.executor.memory or give a smaller tile.";
        return new UncheckedIOException(message, new IOException(thrown));
    }

    void stop() {
        if (spark != null) {
            spark.stop();
        }
    }

    @Override
    public void close() {
        stop();
    }
}
