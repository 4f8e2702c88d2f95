import { Component } from 'react';

interface ZoomState {
  isOpen: boolean;
  photo: string | null;
}

export class PhotoZoom extends Component<{ photos: string[] }, ZoomState> {
  state: ZoomState = { isOpen: false, photo: null };

  open(photo: string) {
    this.setState({ isOpen: true, photo });
  }

  close() {
    this.setState({ isOpen: false, photo: null });
  }

  render() {
    if (this.state.isOpen) return <img src={this.state.photo!} alt="" onClick={() => this.close()} />;
    return this.props.photos.map((photo) => (
      <img key={photo} src={photo} alt="" width={80} onClick={() => this.open(photo)} />
    ));
  }
}
