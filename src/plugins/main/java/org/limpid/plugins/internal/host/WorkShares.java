package org.limpid.plugins.internal.host;

/** Adds up the progress of the parts of a run, which may go on side by side or out of turn. */
public final class WorkShares {
    private final Host host;
    private final double total;
    private double done;

    /** Takes the work of all parts together, in any unit. */
    public WorkShares(Host host, double total) {
        this.host = host;
        this.total = total;
    }

    /** The host for a part that is so much work. */
    public Host part(double work) {
        return new ForwardingHost(host) {
            private double reached;

            @Override
            public void progress(double fraction) {
                double gain = Math.max(0, fraction - reached);
                reached += gain;
                done += gain * work;
                // A full bar would go away, though the results are still to be put together.
                super.progress(Math.min(Math.nextDown(1.0), done / total));
            }
        };
    }

    /** The host for a little work that follows a run's end. */
    public static Host afterEnd(Host host) {
        WorkShares shares = new WorkShares(host, 1);
        shares.done = 1;
        return shares.part(0);
    }
}
