package org.limpid.plugins.internal.dialog;

import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.GridLayout;
import java.awt.Image;
import java.awt.Rectangle;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.BorderFactory;
import javax.swing.ImageIcon;
import javax.swing.JDialog;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import org.limpid.plugins.internal.host.Failures;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.run.Previewer;

/** Shows what a dialog's options would do. It works in the background, and a new request cancels the last. */
final class PreviewWindow implements AutoCloseable {
    private final Tool tool;
    private final ImagePlus active;
    private final JDialog window;
    private final JLabel before = picture("Before", PreviewPictures.IMAGE_HEIGHT);
    private final JLabel after = picture("After", PreviewPictures.IMAGE_HEIGHT);
    private final JLabel objective = picture("", PreviewPictures.PLOT_HEIGHT);
    private final JLabel search = picture("", PreviewPictures.PLOT_HEIGHT);
    private final JProgressBar bar = new JProgressBar(0, 100);
    private final JTextArea remarks = new JTextArea(3, 1);
    private final ExecutorService worker = Executors.newSingleThreadExecutor();
    private final AtomicInteger newest = new AtomicInteger();

    /** The last search, and the options that it holds for. Only the worker touches these. */
    private Previewer previewer;

    private Map<Option, String> searched = Map.of();

    PreviewWindow(Tool tool, ImagePlus active, JDialog owner) {
        this.tool = tool;
        this.active = active;
        window = new JDialog(owner, tool.label() + " Preview", false);
        bar.setName("status");
        bar.setStringPainted(true);
        remarks.setEditable(false);
        remarks.setLineWrap(true);
        remarks.setWrapStyleWord(true);
        JPanel status = new JPanel(new BorderLayout());
        status.add(bar, BorderLayout.NORTH);
        status.add(new JScrollPane(remarks));
        window.add(row(before, after), BorderLayout.NORTH);
        window.add(row(objective, search));
        window.add(status, BorderLayout.SOUTH);
        window.pack();
    }

    boolean isShowing() {
        return window.isShowing();
    }

    /** Takes options that have passed the command's check. */
    void show(Map<Option, String> chosen) {
        if (!isShowing()) {
            // Side by side with the dialog, as far as the screen allows.
            Rectangle screen = window.getOwner().getGraphicsConfiguration().getBounds();
            int spare = Math.max(0, screen.width - window.getOwner().getWidth() - window.getWidth());
            window.getOwner()
                    .setLocation(screen.x + spare / 2, window.getOwner().getY());
            window.setLocation(
                    screen.x + screen.width - spare / 2 - window.getWidth(),
                    window.getOwner().getY());
            window.setVisible(true);
        }
        Request request = new Request(newest.incrementAndGet());
        bar.setString(null);
        worker.execute(() -> work(chosen, request));
    }

    @Override
    public void close() {
        newest.incrementAndGet();
        worker.shutdown();
        window.dispose();
    }

    private void work(Map<Option, String> chosen, Request request) {
        try {
            Invocation invocation = tool.invocation(chosen);
            Option slider = tool.slider().orElseThrow();
            Map<Option, String> others = new HashMap<>(chosen);
            others.remove(slider);
            if (previewer == null || !others.equals(searched)) {
                previewer = null;
                request.later(() -> remarks.setText(""));
                OpenImages.supply(tool, invocation, chosen, active, request);
                previewer = invocation.previewer(request);
                searched = others;
            }
            Previewer.Preview preview = previewer.at(Double.parseDouble(invocation.text(slider)), request);
            List<Image> pictures = List.of(
                    PreviewPictures.slice(preview.before()),
                    PreviewPictures.slice(preview.after()),
                    PreviewPictures.objective(preview.objective()),
                    PreviewPictures.search(preview.trials(), preview.weight()));
            request.later(() -> {
                List<JLabel> labels = List.of(before, after, objective, search);
                for (int i = 0; i < labels.size(); i++) {
                    labels.get(i).setIcon(new ImageIcon(pictures.get(i)));
                }
                finish(preview.caption());
            });
        } catch (CancellationException e) {
            request.later(() -> finish("Cancelled."));
        } catch (RuntimeException | OutOfMemoryError e) {
            request.note(Failures.message(e, ImageJHost.MEMORY_REMEDY));
            request.later(() -> finish("No preview."));
        }
    }

    private void finish(String caption) {
        bar.setValue(0);
        bar.setString(caption);
    }

    private static JLabel picture(String title, int height) {
        JLabel label = new JLabel("", JLabel.CENTER);
        label.setBorder(title.isEmpty() ? null : BorderFactory.createTitledBorder(title));
        label.setPreferredSize(new Dimension(PreviewPictures.WIDTH + 12, height + (title.isEmpty() ? 0 : 28)));
        return label;
    }

    private static JPanel row(JLabel left, JLabel right) {
        JPanel row = new JPanel(new GridLayout(1, 2));
        row.add(left);
        row.add(right);
        return row;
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
                if (!remarks.getText().contains(message)) {
                    remarks.append((remarks.getText().isEmpty() ? "" : "\n") + message);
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
