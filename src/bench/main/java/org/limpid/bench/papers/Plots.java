package org.limpid.bench.papers;

import ij.gui.Plot;
import ij.process.FloatProcessor;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.internal.grid.Grid;

/** Draws the pictures of an experiment. */
final class Plots {
    /** Below this share of the decrease, a float's rounding decides. */
    private static final double LEAST_GAP = 1e-7;

    /** Told apart with any colour vision. */
    private static final List<Color> COLOURS = Stream.of(
                    0x0072B2, 0xD55E00, 0x009E73, 0x000000, 0xCC79A7, 0xE69F00, 0x56B4E9)
            .map(Color::new)
            .toList();

    private Plots() {}

    /** The share of the objective's decrease that is left, against iterations and against time. */
    static BufferedImage convergence(List<Course> courses) {
        return beside(List.of(
                panel(courses, "iterations", Course.Mark::iteration), panel(courses, "seconds", Course.Mark::seconds)));
    }

    /** A figure at the start and after each iteration. */
    record Curve(String name, List<Double> values) {}

    /** Panels of curves side by side. The iterations' axis is logarithmic. */
    static BufferedImage curves(String label, List<List<Curve>> panels) {
        return beside(panels.stream().map(curves -> panel(curves, label)).toList());
    }

    private static BufferedImage panel(List<Curve> curves, String label) {
        Plot plot = new Plot(label, "iterations", label);
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        int last = curves.get(0).values.size() - 1;
        for (int i = 0; i < curves.size(); i++) {
            double[] values = curves.get(i).values.stream()
                    .skip(1)
                    .mapToDouble(value -> value)
                    .toArray();
            Arrays.stream(values).forEach(range);
            addLine(plot, i, IntStream.rangeClosed(1, last).asDoubleStream().toArray(), values);
        }
        plot.setAxisXLog(true);
        plot.setLimits(1, Math.max(2, last), Math.floor(range.getMin()), Math.floor(range.getMax()) + 1);
        return finished(plot, curves.stream().map(Curve::name));
    }

    private static void addLine(Plot plot, int index, double[] x, double[] y) {
        plot.setColor(COLOURS.get(index % COLOURS.size()));
        plot.setLineWidth(2);
        plot.addPoints(x, y, Plot.LINE);
    }

    private static BufferedImage finished(Plot plot, Stream<String> names) {
        plot.setFrameSize(480, 360);
        plot.setColor(Color.BLACK);
        plot.setLineWidth(1);
        plot.addLegend(names.collect(Collectors.joining("\n")), "auto");
        return plot.getProcessor().getBufferedImage();
    }

    static BufferedImage strip(List<Grid> images) {
        float white = images.get(0).max();
        return beside(images.stream().map(image -> grey(image, white)).toList());
    }

    private static BufferedImage panel(List<Course> courses, String label, ToDoubleFunction<Course.Mark> axis) {
        double least = Course.least(courses);
        Plot plot = new Plot(label, label, "share of the decrease that is left");
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        for (int i = 0; i < courses.size(); i++) {
            Course course = courses.get(i);
            List<Course.Mark> marks = course.marks().subList(1, course.marks().size());
            marks.stream().mapToDouble(axis).forEach(range);
            addLine(
                    plot,
                    i,
                    marks.stream().mapToDouble(axis).toArray(),
                    marks.stream()
                            .mapToDouble(mark -> Math.max(LEAST_GAP, course.gap(mark, least)))
                            .toArray());
        }
        plot.setAxisXLog(true);
        plot.setAxisYLog(true);
        plot.setLimits(range.getMin(), Math.max(range.getMax(), 2 * range.getMin()), LEAST_GAP, 1);
        return finished(plot, courses.stream().map(Course::name));
    }

    private static BufferedImage grey(Grid image, float white) {
        FloatProcessor plane =
                new FloatProcessor(image.shape().nx(), image.shape().ny());
        for (int y = 0; y < plane.getHeight(); y++) {
            plane.putRow(0, y, image.row(y), plane.getWidth());
        }
        plane.setMinAndMax(0, white);
        return plane.convertToRGB().getBufferedImage();
    }

    private static BufferedImage beside(List<BufferedImage> pictures) {
        BufferedImage whole = new BufferedImage(
                pictures.stream().mapToInt(BufferedImage::getWidth).sum(),
                pictures.get(0).getHeight(),
                BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = whole.createGraphics();
        int left = 0;
        for (BufferedImage picture : pictures) {
            graphics.drawImage(picture, left, 0, null);
            left += picture.getWidth();
        }
        graphics.dispose();
        return whole;
    }
}
