<?xml version="1.0" encoding="UTF-8"?>
<!-- A PlotJuggler 3 layout for a run without a namespace: see docs/ecosystem.md. -->
<root>
  <tabbed_widget name="Main Window" parent="main_window">
    <Tab tab_name="Motion" containers="1">
      <Container>
        <DockSplitter orientation="-" count="2" sizes="0.5;0.5">
          <DockArea name="Body height and leg length (m)">
            <plot mode="TimeSeries" style="Lines">
              <curve name="/joint_states/rail/position" color="#0072b2"/>
              <curve name="/joint_states/leg/position" color="#e69f00"/>
            </plot>
          </DockArea>
          <DockArea name="Sensed force and motor force (N)">
            <plot mode="TimeSeries" style="Lines">
              <curve name="/wrench/wrench/force/z" color="#0072b2"/>
              <curve name="/joint_states/leg/effort" color="#e69f00"/>
            </plot>
          </DockArea>
        </DockSplitter>
      </Container>
    </Tab>
    <Tab tab_name="Hops" containers="1">
      <Container>
        <DockSplitter orientation="-" count="3" sizes="0.33;0.33;0.34">
          <DockArea name="Hop height and crater depth (m)">
            <plot mode="TimeSeries" style="LinesAndDots">
              <curve name="/hops/height" color="#0072b2"/>
              <curve name="/hops/depth" color="#e69f00"/>
            </plot>
          </DockArea>
          <DockArea name="Energy (J)">
            <plot mode="TimeSeries" style="LinesAndDots">
              <curve name="/hops/touchdown_energy" color="#0072b2"/>
              <curve name="/hops/next_energy" color="#009e73"/>
              <curve name="/hops/injected_energy" color="#e69f00"/>
            </plot>
          </DockArea>
          <DockArea name="Ground stiffness and its 95% interval (N/m)">
            <plot mode="TimeSeries" style="LinesAndDots">
              <curve name="/ground_estimate/stiffness" color="#0072b2"/>
              <curve name="/ground_estimate/stiffness_low" color="#56b4e9"/>
              <curve name="/ground_estimate/stiffness_high" color="#56b4e9"/>
            </plot>
          </DockArea>
        </DockSplitter>
      </Container>
    </Tab>
    <currentTabIndex index="0"/>
  </tabbed_widget>
  <use_relative_time_offset enabled="1"/>
</root>
