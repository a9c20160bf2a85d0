import AMESGUIFrame.AMESFrame;
import amesmarket.AMESMarket;
import java.awt.Component;
import java.awt.Window;
import java.io.File;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.util.List;
import javax.swing.JDialog;
import javax.swing.JOptionPane;
import javax.swing.Timer;

/** Opens a test case in AMES V4, which has no batch mode, runs it, and prints the real-time results that AMES holds. */
public class RunAMESV4 {
    /** AMES turns System.out and System.err to its own window. */
    private static final PrintStream console = System.out;

    public static void main(String[] args) throws Exception {
        Thread.setDefaultUncaughtExceptionHandler((thread, cause) -> {
            cause.printStackTrace(console);
            Runtime.getRuntime().halt(1);
        });
        new Timer(500, tick -> failOnDialog()).start();
        AMESFrame frame = new AMESFrame();
        Field window = AMESFrame.class.getDeclaredField("mainFrameWindow");
        window.setAccessible(true);
        window.set(null, frame);
        frame.setCaseFile(new File(args[0]));
        if (!frame.openCaseFileForSimulation()) {
            throw new IllegalStateException("AMES refuses " + args[0]);
        }
        AMESMarket market = frame.getAMESMarket();
        market.Start();
        while (!market.IfCalculationEnd()) {
            Thread.sleep(100);
        }
        printLastDay("power", market.getGenAgentRealTimeCommitmentByDay());
        printLastDay("price", market.getRealTimeLMPByDay());
        Runtime.getRuntime().halt(0);
    }

    /** AMES reports a fault in a dialog, which would wait for ever. */
    private static void failOnDialog() {
        for (Window window : Window.getWindows()) {
            if (window instanceof JDialog && window.isVisible()) {
                for (Component part : ((JDialog) window).getContentPane().getComponents()) {
                    if (part instanceof JOptionPane) {
                        console.println("AMES says: " + ((JOptionPane) part).getMessage());
                        Runtime.getRuntime().halt(1);
                    }
                }
            }
        }
    }

    private static void printLastDay(String quantity, List<double[][]> days) {
        for (double[] hour : days.get(days.size() - 1)) {
            StringBuilder line = new StringBuilder("held " + quantity);
            for (double value : hour) {
                line.append(' ').append(value);
            }
            console.println(line);
        }
    }
}
