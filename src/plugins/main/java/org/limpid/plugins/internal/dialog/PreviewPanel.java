package org.limpid.plugins.internal.dialog;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import javax.swing.BorderFactory;
import javax.swing.ImageIcon;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Source;
import org.limpid.plugins.internal.page.Pictures;
import org.limpid.plugins.internal.page.Views;

/** One side of a preview: a slice or the projection of a volume, above its XZ section. */
final class PreviewPanel {
    private static final int HEIGHT = 300;
    private static final int SECTION_HEIGHT = 150;

    private final JPanel view = new JPanel(new BorderLayout(0, 4));
    private final JLabel plane = label(HEIGHT);
    private final JLabel section = label(SECTION_HEIGHT);
    private Optional<Grid> volume = Optional.empty();
    private Grid projection;

    PreviewPanel(String title) {
        view.setBorder(BorderFactory.createTitledBorder(title));
        plane.setName(title.toLowerCase(Locale.ROOT));
        section.setName(plane.getName() + "-xz");
        view.add(plane, BorderLayout.NORTH);
        view.add(section);
    }

    JComponent view() {
        return view;
    }

    void set(Grid other) {
        volume = Optional.of(other);
        projection = new Views(Source.of(other), 1).projection();
    }

    /** Shows words in the place of the pictures. */
    void clear(String words) {
        volume = Optional.empty();
        plane.setIcon(null);
        plane.setText(words);
        section.setIcon(null);
    }

    /** The row that is most worth a section. */
    int richestRow() {
        return volume.isEmpty() ? 0 : Views.richestRow(projection);
    }

    /** Takes a slice, or none for the projection, the row of the section, and a voxel's depth over its width. All views have one range. All three are for the part of the image, which may be coarser than the volume. */
    void draw(Shape part, OptionalInt slice, int row, double aspect) {
        volume.ifPresent(pixels -> {
            Shape shape = pixels.shape();
            Shape factors = Shape.of(axis -> Math.max(1, shape.size(axis) / part.size(axis)));
            Grid shown = slice.isEmpty()
                    ? projection
                    : Views.slice(
                            pixels,
                            Math.max(0, Math.min(shape.nz() - 1, slice.getAsInt() * factors.nz() + factors.nz() / 2)));
            Pictures.Range range = new Pictures.Range(
                    Pictures.Range.of(Views.slice(pixels, shape.nz() / 2)).black(),
                    Pictures.Range.of(projection).white());
            plane.setText("");
            plane.setIcon(new ImageIcon(PreviewPictures.picture(
                    shown,
                    slice.isEmpty() ? Pictures.Range.of(projection) : range,
                    (double) factors.nx() / factors.ny(),
                    HEIGHT)));
            section.setVisible(shape.nz() > 1);
            section.setIcon(new ImageIcon(PreviewPictures.picture(
                    Views.section(pixels, Math.min(shape.ny() - 1, row * factors.ny())),
                    range,
                    aspect * factors.nx() / factors.nz(),
                    SECTION_HEIGHT)));
        });
    }

    private static JLabel label(int height) {
        JLabel label = new JLabel("", JLabel.CENTER);
        label.setPreferredSize(new Dimension(PreviewPictures.WIDTH, height));
        return label;
    }
}
