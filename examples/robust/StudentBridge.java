import org.bimm.sampler.BimmMethod;
import org.bimm.sampler.Pipeline;
import org.bimm.stage.Bridge;

/** bimm-robust with a Student t bridge on 4 degrees of freedom, which gives way when the stayers contradict it. */
public final class StudentBridge implements BimmMethod {
    @Override
    public Pipeline pipeline() {
        return Pipeline.robust().named("robust-t").withBridge(Bridge.scaled(z -> -2.5 * Math.log1p(z * z / 4)));
    }
}
