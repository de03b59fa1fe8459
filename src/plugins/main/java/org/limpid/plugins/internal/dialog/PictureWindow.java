package org.limpid.plugins.internal.dialog;

import ij.IJ;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Graphics;
import java.awt.image.BufferedImage;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JTabbedPane;
import javax.swing.WindowConstants;
import org.limpid.plugins.internal.page.Html;
import org.limpid.plugins.internal.page.MarkedPicture;

/** Shows marked pictures, a tab for each. As one of ImageJ's images it would get into recordings, whose replay does not make it. */
final class PictureWindow {
    private static final int SIDE = 420;
    private static final int RING = 9;

    private PictureWindow() {}

    static void show(String title, List<MarkedPicture> pictures) {
        EventQueue.invokeLater(() -> {
            JTabbedPane tabs = new JTabbedPane();
            pictures.forEach(picture -> tabs.addTab(picture.caption(), view(picture)));
            JDialog window = new JDialog(IJ.getInstance(), title, false);
            window.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
            window.setAutoRequestFocus(false);
            window.add(tabs);
            window.pack();
            window.setLocation(window.getGraphicsConfiguration().getBounds().getLocation());
            window.setVisible(true);
        });
    }

    /** It fills whatever room it is given. */
    private static JComponent view(MarkedPicture marked) {
        BufferedImage picture = marked.picture();
        JComponent view = new JComponent() {
            @Override
            protected void paintComponent(Graphics pen) {
                double zoom =
                        Math.min((double) getWidth() / picture.getWidth(), (double) getHeight() / picture.getHeight());
                pen.drawImage(
                        picture, 0, 0, (int) (zoom * picture.getWidth()), (int) (zoom * picture.getHeight()), null);
                for (Html.Mark mark : marked.marks()) {
                    int x = (int) (zoom * mark.x());
                    int y = (int) (zoom * mark.y());
                    pen.setColor(mark.colour());
                    pen.drawOval(x - RING, y - RING, 2 * RING, 2 * RING);
                    pen.drawString(mark.name(), x + RING, y - RING / 2);
                }
            }
        };
        view.setPreferredSize(new Dimension(SIDE, SIDE));
        return view;
    }
}
