package org.limpid.plugins.internal.dialog;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.GridBagLayout;
import java.awt.GridLayout;
import java.awt.Image;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.ImageIcon;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JSlider;
import javax.swing.JTabbedPane;
import javax.swing.JTextArea;
import org.limpid.internal.grid.Region;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Failures;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.Labels;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.option.ValueLists;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.run.Previewer;

/** Shows what a dialog's options would do. It works in the background, and a new request cancels the last. */
final class PreviewWindow implements AutoCloseable {
    private final Tool tool;
    private final JDialog window;
    private final PreviewPanel before = new PreviewPanel("Before");
    private final PreviewPanel after = new PreviewPanel("After");
    private final JLabel objective = new JLabel("", JLabel.CENTER);
    private final JLabel search = new JLabel("", JLabel.CENTER);
    private final JComboBox<String> channel = new JComboBox<>();
    private final JSlider slice = new JSlider();
    private final JSlider row = new JSlider();
    private final JLabel sliceLabel = new JLabel();
    private final JLabel rowLabel = new JLabel();
    private final JCheckBox projected = new JCheckBox("Projection");
    private final JProgressBar bar = new JProgressBar(0, 100);
    private final JTextArea remarks = new JTextArea(3, 1);
    private final ExecutorService worker = Executors.newSingleThreadExecutor();
    private final AtomicInteger newest = new AtomicInteger();

    /** What is on show or under way; null if nothing is. */
    private Job job;

    /** Whether the controls are being set for another image or part. */
    private boolean setting;

    /** The last search, and the options that it holds for. Only the worker touches these. */
    private Previewer previewer;

    private Map<Option, String> searched = Map.of();

    /** The channel and the time point are counted from 0. */
    private record Job(Map<Option, String> chosen, Hyperstack image, int channel, int frame, Region part) {
        boolean showsTheSame(Job other) {
            return other != null
                    && isOf(other.image)
                    && channel == other.channel
                    && frame == other.frame
                    && part.equals(other.part);
        }

        boolean isOf(Hyperstack other) {
            return image.image().getTitle().equals(other.image().getTitle())
                    && image.describe().equals(other.describe());
        }
    }

    PreviewWindow(Tool tool, JDialog owner) {
        this.tool = tool;
        window = new JDialog(owner, tool.label() + " Preview", false);
        bar.setName("status");
        bar.setStringPainted(true);
        remarks.setEditable(false);
        remarks.setLineWrap(true);
        remarks.setWrapStyleWord(true);
        JPanel status = new JPanel(new BorderLayout());
        status.add(bar, BorderLayout.NORTH);
        status.add(new JScrollPane(remarks));
        JPanel pictures = new JPanel(new BorderLayout());
        pictures.add(controls(), BorderLayout.NORTH);
        pictures.add(pair(before.view(), after.view()));
        JTabbedPane tabs = new JTabbedPane();
        tabs.addTab("Pictures", pictures);
        tabs.addTab("Solver and search", pair(objective, search));
        window.add(tabs);
        window.add(status, BorderLayout.SOUTH);
    }

    private JPanel controls() {
        Map<String, JComponent> named = Map.of("channel", channel, "slice", slice, "row", row, "projection", projected);
        named.forEach((name, control) -> control.setName(name));
        projected.setToolTipText("Shows the maximum over the slices that are restored.");
        row.setToolTipText("The row through which the XZ sections below are cut.");
        channel.addActionListener(event -> moved());
        projected.addActionListener(event -> moved());
        slice.addChangeListener(event -> moved());
        row.addChangeListener(event -> moved());
        Stream.of(sliceLabel, rowLabel)
                .forEach(label -> label.setPreferredSize(new JLabel("XZ at y 0000").getPreferredSize()));
        Stream.of(sliceLabel, rowLabel).forEach(label -> label.setHorizontalAlignment(JLabel.TRAILING));
        Stream.of(slice, row)
                .forEach(slider -> slider.setPreferredSize(new Dimension(100, slider.getPreferredSize().height)));
        JPanel controls = new JPanel(new GridBagLayout());
        List<JComponent> parts = List.of(channel, sliceLabel, slice, projected, rowLabel, row);
        IntStream.range(0, parts.size())
                .forEach(i -> controls.add(parts.get(i), Grids.cell(i, 0, 1, parts.get(i) instanceof JSlider ? 1 : 0)));
        return controls;
    }

    boolean isShowing() {
        return window.isShowing();
    }

    /** Takes options that have passed the command's check, and their image under its axes. */
    void show(Map<Option, String> options, Hyperstack image) {
        Map<Option, String> chosen = new HashMap<>(options);
        chosen.keySet()
                .removeIf(option -> option.isFileToWrite() || option.key().equals("type"));
        if (job == null || !job.isOf(image)) {
            setUp(image);
        }
        request(chosen, image);
        if (!isShowing()) {
            window.pack();
            // Side by side with the dialog, as far as the screen allows.
            Window owner = window.getOwner();
            Rectangle screen = owner.getGraphicsConfiguration().getBounds();
            int spare = Math.max(0, screen.width - owner.getWidth() - window.getWidth());
            owner.setLocation(screen.x + spare / 2, owner.getY());
            window.setLocation(
                    screen.x + screen.width - spare / 2 - window.getWidth(),
                    Math.min(owner.getY(), screen.y + screen.height - window.getHeight()));
            window.setVisible(true);
        }
    }

    private void setUp(Hyperstack image) {
        setting = true;
        channel.removeAllItems();
        IntStream.rangeClosed(1, image.channels()).forEach(number -> channel.addItem("Channel " + number));
        channel.setSelectedIndex(Math.min(image.channels(), image.image().getC()) - 1);
        channel.setVisible(image.channels() > 1);
        int depth = image.shape().nz();
        // A stack opens at its first slice, which shows little.
        int shown = image.image().getZ() > 1 ? image.image().getZ() - 1 : depth / 2;
        slice.getModel().setRangeProperties(shown, 0, 0, depth - 1, false);
        Stream.of(sliceLabel, slice, projected, rowLabel, row).forEach(control -> control.setVisible(depth > 1));
        setting = false;
    }

    private void moved() {
        if (!setting && job != null) {
            if (!slice.getValueIsAdjusting()) {
                request(job.chosen, job.image);
            }
            draw();
        }
    }

    /** Begins the work for the options and the controls, unless that is on show already. */
    private void request(Map<Option, String> chosen, Hyperstack image) {
        boolean within = job != null
                && job.isOf(image)
                && slice.getValue() >= job.part.z()
                && slice.getValue() < job.part.z() + job.part.size().nz();
        Region part =
                Previewer.part(image, within ? job.part.z() + job.part.size().nz() / 2 : slice.getValue());
        Job wanted =
                new Job(chosen, image, channel.getSelectedIndex(), image.image().getT() - 1, part);
        boolean same = wanted.showsTheSame(job);
        if (same && chosen.equals(job.chosen)) {
            return;
        }
        job = wanted;
        if (!same) {
            before.set(image.source(wanted.channel, wanted.frame).read(part));
            after.clear("Working...");
            setting = true;
            row.getModel()
                    .setRangeProperties(before.richestRow(), 0, 0, part.size().ny() - 1, false);
            setting = false;
            draw();
        }
        Request request = new Request(newest.incrementAndGet());
        bar.setString(null);
        worker.execute(() -> work(wanted, request));
    }

    private void draw() {
        double aspect =
                job.image.voxel().map(voxel -> voxel.depthOrWidth() / voxel.x()).orElse(1.0);
        OptionalInt shown =
                projected.isSelected() ? OptionalInt.empty() : OptionalInt.of(slice.getValue() - job.part.z());
        sliceLabel.setText("Slice " + (slice.getValue() + 1));
        rowLabel.setText("XZ at y " + (job.part.y() + row.getValue()));
        Stream.of(before, after).forEach(panel -> panel.draw(job.part.size(), shown, row.getValue(), aspect));
    }

    void hide() {
        newest.incrementAndGet();
        job = null;
        window.setVisible(false);
    }

    @Override
    public void close() {
        hide();
        worker.shutdown();
        window.dispose();
    }

    private void work(Job own, Request request) {
        try {
            Option slider = tool.slider().orElseThrow();
            Map<Option, String> others = new HashMap<>(own.chosen);
            List<String> factors = ValueLists.split(slider, Objects.requireNonNullElse(others.remove(slider), "1"));
            if (previewer == null || !others.equals(searched)) {
                previewer = null;
                request.later(() -> remarks.setText(""));
                Invocation invocation = tool.invocation(others);
                OpenImages.supply(tool, invocation, null, request);
                previewer = new Previewer(invocation.tunable(request));
                searched = others;
            }
            if (!previewer.channels().has(own.channel)) {
                request.later(() -> finish("This channel is not restored.", true));
                return;
            }
            String factor = factors.get(previewer.channels().entry(own.channel, factors.size(), slider.name()));
            Previewer.Preview preview = previewer.at(
                    own.channel, own.frame, own.part, Numbers.real(slider.name(), factor, "a number"), request);
            List<Image> plots = List.of(
                    PreviewPictures.objective(preview.objective()),
                    PreviewPictures.search(preview.trials(), preview.weight()));
            request.later(() -> {
                after.set(preview.after());
                objective.setIcon(new ImageIcon(plots.get(0)));
                search.setIcon(new ImageIcon(plots.get(1)));
                draw();
                finish(preview.caption(), false);
            });
        } catch (CancellationException e) {
            request.later(() -> finish("Cancelled.", true));
        } catch (RuntimeException | OutOfMemoryError e) {
            request.note(Failures.message(e, ImageJHost.MEMORY_REMEDY));
            request.later(() -> finish("No preview.", true));
        }
    }

    private void finish(String caption, boolean blank) {
        bar.setValue(0);
        bar.setString(caption);
        if (blank) {
            after.clear(caption);
        }
    }

    private static JPanel pair(JComponent left, JComponent right) {
        JPanel both = new JPanel(new GridLayout(1, 2));
        both.add(left);
        both.add(right);
        return both;
    }

    /** Reports to the window for as long as it is the newest. */
    private final class Request implements Host {
        private final int number;

        Request(int number) {
            this.number = number;
        }

        @Override
        public void progress(double fraction) {
            later(() -> bar.setValue((int) (100 * fraction)));
        }

        @Override
        public void note(String message) {
            later(() -> {
                String words = Labels.in(message, tool);
                if (!remarks.getText().contains(words)) {
                    remarks.append((remarks.getText().isEmpty() ? "" : "\n") + words);
                }
            });
        }

        @Override
        public void warn(String message) {
            note("Warning: " + message);
        }

        @Override
        public boolean isCancelled() {
            return number != newest.get();
        }

        void later(Runnable change) {
            EventQueue.invokeLater(() -> {
                if (!isCancelled()) {
                    change.run();
                }
            });
        }
    }
}
