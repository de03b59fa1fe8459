package org.limpid.plugins.internal.dialog;

import ij.gui.Plot;
import java.awt.Color;
import java.awt.Image;
import java.awt.image.BufferedImage;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.tune.Trial;
import org.limpid.plugins.internal.page.Pictures;

/** Draws a preview: the selection before and after, the objective, and the search. */
final class PreviewPictures {
    static final int WIDTH = 330;
    static final int PLOT_HEIGHT = 220;

    private static final List<Color> COLOURS = List.of(new Color(0x0072b2), new Color(0xd55e00), new Color(0x009e73));

    private PreviewPictures() {}

    /** As large as fits a box. Takes the height of a pixel over its width. */
    static Image picture(Grid plane, Pictures.Range range, double aspect, int height) {
        BufferedImage grey = Pictures.grey(plane, range, aspect);
        double zoom = Math.min((double) WIDTH / grey.getWidth(), (double) height / grey.getHeight());
        return grey.getScaledInstance(
                Math.max(1, (int) (zoom * grey.getWidth())),
                Math.max(1, (int) (zoom * grey.getHeight())),
                zoom < 1 ? Image.SCALE_AREA_AVERAGING : Image.SCALE_REPLICATE);
    }

    /** How far above its last value the objective was at each iteration. */
    static Image objective(List<Double> objective) {
        double last = objective.get(objective.size() - 1);
        double[] excess = objective.stream()
                .mapToDouble(value -> value - last)
                .filter(value -> value > 0)
                .toArray();
        Plot plot = new Plot("", "iteration", "objective - last value");
        plot.setAxisYLog(true);
        plot.setColor(COLOURS.get(0));
        plot.add("line", IntStream.range(0, excess.length).asDoubleStream().toArray(), excess);
        return drawn(plot, excess.length > 1 ? "" : "Nothing to improve.");
    }

    /** A curve for each prior, and a line at the weight in use. */
    static Image search(List<Trial> trials, double weight) {
        Plot plot = new Plot("", "weight", "held-out loss");
        plot.setAxisXLog(true);
        List<PriorModel> priors = trials.stream().map(Trial::prior).distinct().toList();
        for (int i = 0; i < priors.size(); i++) {
            PriorModel prior = priors.get(i);
            List<Trial> curve = trials.stream()
                    .filter(trial -> trial.prior().equals(prior))
                    .sorted(Comparator.comparingDouble(Trial::weight))
                    .toList();
            plot.setColor(COLOURS.get(i % COLOURS.size()), COLOURS.get(i % COLOURS.size()));
            plot.add(
                    "connected circle",
                    curve.stream().mapToDouble(Trial::weight).toArray(),
                    curve.stream().mapToDouble(Trial::loss).toArray());
            plot.addLabel(0.03, 0.12 + 0.1 * i, prior.toString());
        }
        if (!trials.isEmpty()) {
            double least = trials.stream().mapToDouble(Trial::loss).min().orElseThrow();
            double most = trials.stream().mapToDouble(Trial::loss).max().orElseThrow();
            plot.setColor(Color.BLACK);
            // Up to where there is room for the names.
            plot.add("line", new double[] {weight, weight}, new double[] {least, most + 0.6 * (most - least)});
        }
        return drawn(plot, trials.isEmpty() ? "There was no search." : "");
    }

    private static Image drawn(Plot plot, String instead) {
        plot.setSize(WIDTH, PLOT_HEIGHT);
        plot.setFontSize(11);
        if (instead.isEmpty()) {
            plot.setLimitsToFit(false);
        } else {
            plot.setLimits(1, 10, 1, 10);
            plot.addLabel(0.1, 0.5, instead);
        }
        return plot.getProcessor().getBufferedImage();
    }
}
